// What a visitor does, and the request that follows. The server makes every page; nothing is computed here.

import "./codes.js";
import { changedFields, entered, isOtherEntry, keep, keepFiles, lost, typeAgain } from "./entries.js";
import { announce, trouble, words } from "./notices.js";
import { cancel, listed, outdate, send } from "./requests.js";

const PAUSE_MS = 200;
const on = (name, handle) => document.addEventListener(name, handle);
const part = (id) => document.getElementById(id);
let pause;

function now(how) {
  clearTimeout(pause);
  return send(how);
}

// The one rule: when any input changes, the answer on the page is outdated, and so is any that is on its way.
function noticeChanges() {
  const changed = changedFields();
  if (!changed.length) return;
  const any = (selector) => changed.some((field) => field.closest(selector));
  clearTimeout(pause);
  cancel();
  if (any("[data-submits], [data-live]")) {
    const isTyped = any("textarea, input:not([type=checkbox], [type=radio])");
    outdate("waiting");
    pause = setTimeout(() => send({ live: !any("[data-submits=anew]") }), isTyped ? PAUSE_MS : 0);
  } else {
    outdate(any("[data-result]") ? "edited" : "void");
  }
}

const isSame = (one, other) => one.length === other.length && one.every((byte, at) => byte === other[at]);

// Two applications of one name are both kept, but not one file twice. A scenario goes by its name, so it replaces
// the earlier one.
function withFile(files, file) {
  const others = /\.toml$/i.test(file.name) ? files.filter((each) => each.name !== file.name) : files;
  const named = (name) => others.find((each) => each.name === name);
  let { name } = file;
  for (let number = 2; named(name); number++) {
    if (isSame(named(name).bytes, file.bytes)) return others;
    name = file.name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
  }
  return [...others, { ...file, name }];
}

function hold(files, submitter) {
  entered.files = files;
  keepFiles();
  outdate("void");
  return now({ submitter, then: "conclusion" });
}

// A chooser's `files` is add, replace, or once for a file that only fills the form. One for a new version says which
// file it `replaces`. Files are copied, since a browser cannot send one again once it was saved anew.
async function take(chosen, { files: kind, replaces, mark }) {
  if (!chosen.length) return;
  const old = listed[replaces];
  const kept = () => (kind === "add" ? entered.files.filter((file) => file !== old) : []);
  const refuse = async (reason) => {
    if (kind === "replace") await hold([]);
    trouble(`${chosen.map((file) => file.name).join(", ")}: ${reason}`);
  };
  const sizes = [...kept().map((file) => file.bytes.length), ...chosen.map((file) => file.size)];
  if (sizes.reduce((sum, size) => sum + size) > words().mostBytes) return refuse(words().tooMuch);
  const copy = async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  const files = await Promise.all(chosen.map(copy)).catch(() => null);
  if (!files) return refuse(words().unreadable);
  if (kind === "once") return now({ files, then: "conclusion" });
  const held = files.reduce(withFile, kept());
  const isNew = old && held.length > kept().length;
  if (isNew) held.splice(entered.files.indexOf(old), 0, held.pop());
  return hold(held, isNew ? { name: "replaces", value: mark, dataset: {} } : undefined);
}

// What is handed out must be what the page shows. Gives whether that now belongs to the form.
const catchUp = async () => !document.body.dataset.outdated || now({ live: true });

async function copyAddress() {
  const field = (await catchUp()) && part("address");
  if (!field) return;
  field.value = location.href;
  field.hidden = false;
  field.select();
  await navigator.clipboard?.writeText(location.href).then(() => announce(words().copied), () => {});
}

// A jump within the page makes no entry in the history, for Back would then bring an older address.
function jumpTo(target) {
  for (let box = target; box; box = box.parentElement.closest("details")) if (box.matches("details")) box.open = true;
  if (target.tabIndex < 0) target.tabIndex = -1;
  target.scrollIntoView({ block: target.matches("input, select, textarea") ? "center" : "start" });
  target.focus({ preventScroll: true });
}

on("submit", async (event) => {
  event.preventDefault();
  noticeChanges();
  const { submitter } = event;
  if (submitter?.name !== "download") return now({ submitter, then: submitter?.dataset.then ?? event.target.dataset.then });
  if (!(await catchUp())) return;
  const wrong = document.querySelector("[aria-invalid]:not(#f-target)"); // no download holds a target
  return wrong ? wrong.focus() : send({ submitter });
});

for (const name of ["input", "change", "click", "keyup"]) on(name, noticeChanges);

on("keydown", (event) => {
  if (event.key !== "Enter" || event.target.id !== "f-target") return;
  event.preventDefault();
  part("search").click();
});

function takeFrom(chooser) {
  take([...chooser.files], chooser.dataset).then(() => (chooser.value = ""));
}

// A field within a result is sent when the visitor is done with it.
const sendEdited = () => document.body.dataset.outdated === "edited" && now({ live: true });
on("focusout", sendEdited);
on("change", ({ target }) => (target.matches("[data-files]") ? takeFrom(target) : sendEdited()));

on("click", (event) => {
  const [link, remover] = ["a", "[data-removes]"].map((selector) => event.target.closest(selector));
  if (event.target.closest("#copy")) copyAddress();
  if (event.target.closest("#check-cells")) takeCells(part("paste").value) || part("paste").focus();
  if (remover) hold(entered.files.filter((file) => file !== listed[remover.dataset.removes]));
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const target = link.getAttribute("href")?.startsWith("#") && part(link.hash.slice(1));
  if (target) jumpTo(target);
  else if (link.id === "language" && document.querySelector("#form[method=post]")) now({ lang: link.hreflang });
  else if (link.matches("[data-in-place]")) {
    now({ address: link.href, download: link.search.includes("download="), submitter: link, then: "conclusion" });
  } else if (link.href === location.href) {
    // As any link, this one opens a fresh page and leaves the work under Back. A browser would only reload.
    history.pushState(null, "");
    location.reload();
  } else return;
  event.preventDefault();
});

for (const name of ["dragover", "dragleave", "drop"]) {
  on(name, (event) => {
    const chooser = document.querySelector("[data-files]:not([data-replaces])");
    if (!chooser || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") take([...event.dataTransfer.files], chooser.dataset);
  });
}

// Cells come as text, and count as a file.
function takeCells(text) {
  const name = part("form")?.dataset.pasted;
  return name && text.trim() && take([new File([text], name)], { files: "add" });
}

// What is pasted into text that was typed waits for the button.
on("paste", (event) => {
  const [{ target }, text] = [event, event.clipboardData.getData("text/plain")];
  const isMeant = target.id === "paste" ? !target.value.trim() : text.includes("\t") && !target.closest?.("input[name], textarea");
  if (isMeant && takeCells(text)) event.preventDefault();
});

// Brings back what this entry of the history held, and takes up what was done before this script came.
async function resume() {
  const { request, typed, scrolled } = entered;
  if (lost.length) entered.files = []; // a part of an application would pass for the whole
  keepFiles();
  if (request) outdate("void");
  if (request && !(await send({ request, resumes: true }))) return;
  if (lost.length) trouble(`${lost.join(", ")}: ${words().lost}`);
  typeAgain(typed);
  noticeChanges();
  sendEdited();
  if (request) scrollTo(0, scrolled);
  else document.querySelectorAll("[data-files]").forEach(takeFrom);
}

addEventListener("pagehide", () => {
  entered.scrolled = scrollY;
  keep();
});
addEventListener("popstate", () => (isOtherEntry() ? location.reload() : keepFiles(words().address)));
document.documentElement.classList.add("scripted");
resume();
