// Sends the page's form and shows the answer in place.

import { entered, keep, keepFiles, noteValues } from "./entries.js";
import { announce, trouble, words, working } from "./notices.js";
import { renew } from "./renew.js";

export let listed = []; // the files that the page names, in its order
const part = (id) => document.getElementById(id);
let latest = null;

class Refusal extends Error {}

// An address, with the fields to post to it. This is plain data, so that it can be kept.
function requestFor({ submitter, address, lang }) {
  if (address) return { url: address };
  const form = part("form");
  const url = new URL(form.getAttribute("action"), location);
  const fields = new FormData(form);
  if (submitter?.name) fields.set(submitter.name, submitter.value);
  if (lang) {
    fields.set("typed_in", document.documentElement.lang);
    url.searchParams.set("lang", lang);
  }
  fields.delete("file");
  if (form.getAttribute("method") === "get") return { url: new URL(`?${new URLSearchParams(fields)}`, url).href };
  return { url: url.href, fields: [...fields] };
}

// Gives a file with its name, or a page.
async function answer({ url, fields }, files, signal) {
  const body = new FormData();
  for (const [name, value] of fields ?? []) body.append(name, value);
  for (const { name, bytes } of files) body.append("file", new File([bytes], name));
  const response = await fetch(url, fields ? { method: "POST", body, signal } : { signal });
  const name = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition"))?.[1];
  if (name) return { name, file: await response.blob() };
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const refusal = page.getElementById("refusal")?.textContent;
  if (refusal || !page.getElementById("page")) throw new Refusal(refusal ?? words().offline, { cause: response.status });
  return { page };
}

function save({ name, file }) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  announce(words().saved);
}

function show(page, { live, then, lang, resumes, submitter }) {
  // What has the focus stays where it is on the screen. If it goes, so does the nearest part around it that stays.
  const focused = document.activeElement;
  const around = [];
  for (let each = focused; each?.closest("main"); each = each.parentElement) around.push([each, each.getBoundingClientRect().top]);
  // A form that starts anew, as for other animals, gets its new values even while someone is typing.
  const isAnew = part("form")?.dataset.start !== page.getElementById("form")?.dataset.start;
  renew(part("page"), page.getElementById("page"), !live || isAnew);
  noteValues();
  delete document.body.dataset.outdated;
  document.title = page.title;
  document.documentElement.lang = page.documentElement.lang;
  if (new URL(words().address, location).href !== location.href) keepFiles(words().address);
  announce(document.querySelector("[data-announce]")?.textContent ?? "");
  trouble(document.querySelector("[data-trouble]")?.textContent);
  if (resumes) return;
  const wanted = then && (document.querySelector("[aria-invalid]") ?? part("otherwise") ?? part(then) ?? part("problem"));
  const [stayed, top] = around.find(([each]) => each.isConnected) ?? [];
  const heir = () => part(focused.id) ?? stayed?.closest("main [tabindex]") ?? document.querySelector("[data-focus]");
  const target = wanted || (!focused.isConnected && heir());
  if (target) target.focus();
  if (stayed && !wanted && !lang && (!target || target.contains(stayed))) scrollBy(0, stayed.getBoundingClientRect().top - top);
  part(submitter?.dataset.reveals)?.scrollIntoView({ block: "nearest" });
}

// A result that no longer belongs to the form is marked until a newer one has come. It is `waiting` for that one,
// `edited` in a field of its own, or `void`, which hides it.
export function outdate(state) {
  const { dataset } = document.body;
  if (state !== "waiting" || dataset.outdated !== "void") dataset.outdated = state;
}

export function cancel() {
  latest?.abort();
  latest = null;
}

// `live` is for a form that is still being typed in, and `then` is the id of what gets the focus.
// Gives true once a newer page is shown.
export async function send(how = {}) {
  const isDownload = how.submitter?.name === "download" || how.download;
  const [control, request, held] = [new AbortController(), how.request ?? requestFor(how), entered.files];
  if (!isDownload) {
    cancel();
    latest = control;
    outdate("waiting");
  }
  if (!isDownload && !how.resumes) {
    Object.assign(entered, { request, typed: {} });
    keep();
  }
  trouble("");
  const text = how.submitter?.dataset.working ?? part("form")?.dataset.working ?? words().working;
  const end = working(text, () => control.abort());
  try {
    const found = await answer(request, how.files ?? held, control.signal);
    if (found.file) return save(found);
    if (!isDownload && latest !== control) return;
    if (isDownload && document.body.dataset.outdated) return;
    listed = held;
    show(found.page, isDownload ? { then: "problem" } : how);
    // A file that only fills the form is not sent again, and a page that has an address needs no more.
    if (!isDownload && (how.files || !request.fields)) entered.request = how.files ? requestFor({}) : null;
    keep();
    return true;
  } catch (error) {
    if (isDownload ? control.signal.aborted : latest !== control) return;
    if (!isDownload) outdate("void");
    if (error.cause === 413) {
      entered.files = listed;
      keepFiles();
    }
    const reason = error instanceof Refusal ? error.message : words()[control.signal.aborted ? "stopped" : "offline"];
    trouble(reason, () => send(how));
  } finally {
    end();
  }
}
