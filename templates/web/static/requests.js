// Sends the page's form and shows the answer in place. Files stay here, in memory, between requests.

import { announce, trouble, words, working } from "./notices.js";
import { renew } from "./renew.js";

export const held = [];
const part = (id) => document.getElementById(id);
let latest = null;

class Refusal extends Error {}

function request({ submitter, files = [], address, lang }) {
  const form = part("form");
  const url = new URL(address ?? form.getAttribute("action"), location);
  if (address) return [url, {}];
  const body = new FormData(form);
  if (submitter?.name) body.set(submitter.name, submitter.value);
  if (lang) {
    body.set("typed_in", document.documentElement.lang);
    url.searchParams.set("lang", lang);
  }
  body.delete("file");
  if (form.getAttribute("method") === "get") return [new URL(`?${new URLSearchParams(body)}`, url), {}];
  const sent = [...held, ...files];
  if (sent.reduce((sum, file) => sum + file.size, 0) > words().mostBytes) throw new Refusal(words().tooMuch);
  for (const file of sent) body.append("file", file);
  return [url, { method: "POST", body }];
}

// Gives a file with its name, or a page.
async function answer(url, options) {
  const response = await fetch(url, options);
  const name = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition"))?.[1];
  if (name) return { name, file: await response.blob() };
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const refusal = page.getElementById("refusal")?.textContent;
  if (refusal || !page.getElementById("page")) throw new Refusal(refusal ?? words().offline);
  return { page };
}

function save({ name, file }) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  announce(words().saved);
}

function show(page, { live, then, lang }) {
  const focused = document.activeElement;
  const top = focused.getBoundingClientRect().top;
  // A form that starts anew, as for other animals, gets its new values even while someone is typing.
  const isAnew = part("form")?.dataset.start !== page.getElementById("form")?.dataset.start;
  renew(part("page"), page.getElementById("page"), !live || isAnew);
  document.title = page.title;
  document.documentElement.lang = page.documentElement.lang;
  history.replaceState(null, "", words().address);
  announce(document.querySelector("[data-announce]")?.textContent ?? "");
  const wanted = then && (document.querySelector("[aria-invalid]") ?? part("otherwise") ?? part(then) ?? part("problem"));
  const target = wanted || (!focused.isConnected && (part(focused.id) ?? document.querySelector("[data-focus]")));
  if (target) target.focus();
  else if (focused !== document.body && !lang) scrollBy(0, focused.getBoundingClientRect().top - top);
}

// A result that no longer belongs to the form is marked as such, until a newer one has come.
export function outdate(state = "waiting") {
  document.body.dataset.outdated = state;
}

export function cancel() {
  latest?.abort();
  latest = null;
}

// `live` is for a form that is still being typed in, and `then` is the id of what gets the focus.
// Gives true once a newer page is shown.
export async function send(how = {}) {
  const isDownload = how.submitter?.name === "download" || how.download;
  const control = new AbortController();
  if (!isDownload) {
    cancel();
    latest = control;
    outdate();
  }
  trouble("");
  const text = how.submitter?.dataset.working ?? part("form")?.dataset.working ?? words().working;
  const end = working(text, () => control.abort());
  try {
    const [url, options] = request(how);
    const found = await answer(url, { ...options, signal: control.signal });
    if (found.file) return save(found);
    if (!isDownload && latest !== control) return;
    show(found.page, isDownload ? { then: "problem" } : how);
    delete document.body.dataset.outdated;
    return true;
  } catch (error) {
    if (isDownload ? control.signal.aborted : latest !== control) return;
    if (!isDownload) outdate("failed");
    const reason = error instanceof Refusal ? error.message : words()[control.signal.aborted ? "stopped" : "offline"];
    trouble(reason, () => send(how));
  } finally {
    end();
  }
}
