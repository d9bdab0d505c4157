// What the visitor entered, and its keeping over Back and reload.
//
// A page is its last request, with the files, plus what was typed since. All three belong to this tab's entry in the
// browser's history, and end with it. The files are stored apart, because they are large and seldom change.

const form = () => document.getElementById("form");
const fields = () => [...(form()?.querySelectorAll(":is(input, select, textarea)[name][id]:not([type=file])") ?? [])];
const isTick = (field) => field.matches("[type=checkbox], [type=radio]");
const valueOf = (field) => field[isTick(field) ? "checked" : "value"];
const seen = new Map();

const stored = history.state?.key ? history.state : { key: `entered ${Date.now()} ${Math.random()}`, files: [] };
const attempt = (work) => {
  try {
    return work() ?? true;
  } catch {
    return null; // storage is full or forbidden
  }
};

// `files` have a name and bytes. `typed` has values by the ids of their fields.
export const entered = {
  request: null,
  typed: {},
  names: [],
  scrolled: 0,
  ...attempt(() => JSON.parse(sessionStorage.getItem(stored.key))),
  files: stored.files,
};

// The names of files that the browser had no room for.
export const lost = entered.names.filter((name) => !entered.files.some((file) => file.name === name));

export const isOtherEntry = () => (history.state?.key ?? stored.key) !== stored.key;

export function keep() {
  const { files, ...rest } = entered;
  const text = JSON.stringify({ ...rest, names: files.map((file) => file.name) });
  const write = () => attempt(() => sessionStorage.setItem(stored.key, text));
  // An older state must never come back in place of this one.
  if (!write()) attempt(() => sessionStorage.clear()) && write();
}

export function keepFiles(address = location.href) {
  const put = (files) => history.replaceState({ key: stored.key, files }, "", address);
  if (!attempt(() => put(entered.files))) attempt(() => put([]));
  keep();
}

// The fields whose values are new since the last call, whoever changed them: a key, a script, or the browser itself.
export function changedFields() {
  const changed = fields().filter((field) => valueOf(field) !== seen.get(field.id));
  for (const field of changed) seen.set(field.id, (entered.typed[field.id] = valueOf(field)));
  if (changed.length) keep();
  return changed;
}

// The page now shows the answer to these values.
export function noteValues(among = fields()) {
  seen.clear();
  for (const field of among) seen.set(field.id, valueOf(field));
}

export function typeAgain(typed) {
  for (const field of fields()) {
    if (field.id in typed) field[isTick(field) ? "checked" : "value"] = typed[field.id];
  }
}

// The first answer belongs to the values that the server sent, and someone may have typed before this script came.
const served = form()?.cloneNode(true);
served?.reset();
noteValues([...(served?.querySelectorAll("input, select, textarea") ?? [])]);
