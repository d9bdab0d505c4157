// What a visitor does, and the request that follows. The server makes every page; nothing is computed here.

import "./codes.js";
import { announce, trouble, words } from "./notices.js";
import { cancel, held, outdate, send } from "./requests.js";

const PAUSE_MS = 200;
const on = (name, handle) => document.addEventListener(name, handle);
let pause;
let isEdited = false; // since the form was last submitted, in a field that does not send it by itself

function soon(how, delay) {
  clearTimeout(pause);
  cancel();
  outdate();
  pause = setTimeout(() => send(how), delay);
}

// Two applications of one name are both kept. A scenario goes by its name, so it replaces the earlier one.
function hold(file) {
  const at = (name) => held.findIndex((each) => each.name === name);
  if (/\.toml$/i.test(file.name) && at(file.name) >= 0) held.splice(at(file.name), 1);
  let { name } = file;
  for (let number = 2; at(name) >= 0; number++) name = file.name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
  held.push(new File([file], name));
}

// What is handed out must be what the page shows. Gives whether that now belongs to the form.
async function catchUp() {
  if (!isEdited && !document.body.dataset.outdated) return true;
  clearTimeout(pause);
  isEdited = false;
  return send({ live: true });
}

// Copies, since a browser cannot send a file again once it was saved anew.
async function take(chosen, kind) {
  if (!chosen.length) return;
  const large = chosen.find((file) => file.size > words().mostBytes);
  if (large) return trouble(`${large.name}: ${words().tooMuch}`);
  const copy = async (file) => new File([await file.arrayBuffer()], file.name);
  const files = await Promise.all(chosen.map(copy)).catch(() => null);
  if (!files) return trouble(words().unreadable);
  if (kind === "once") return send({ files, then: "conclusion" });
  if (kind !== "add") held.length = 0;
  files.forEach(hold);
  send({ then: "conclusion" });
}

async function copyAddress() {
  const field = (await catchUp()) && document.getElementById("address");
  if (!field) return;
  field.value = location.href;
  field.hidden = false;
  field.select();
  await navigator.clipboard?.writeText(location.href).then(() => announce(words().copied), () => {});
}

on("submit", async (event) => {
  event.preventDefault();
  const { submitter } = event;
  if (submitter?.name === "download") {
    if (!(await catchUp())) return;
    const wrong = document.querySelector("[aria-invalid]:not(#f-target)"); // no download holds a target
    return wrong ? wrong.focus() : send({ submitter });
  }
  clearTimeout(pause);
  isEdited = false;
  send({ submitter, then: submitter?.dataset.then ?? event.target.dataset.then });
});

on("input", ({ target }) => {
  if (target.matches("[data-files], #address")) return;
  if (target.matches("[data-submits]")) soon({ live: target.dataset.submits !== "anew" }, 0);
  else if (target.closest("[data-live]")) soon({ live: true }, target.matches("select, [type=checkbox], [type=radio]") ? 0 : PAUSE_MS);
  else if (document.querySelector("[data-outdates]")) outdate("failed");
  else isEdited = true;
});

on("keydown", (event) => {
  if (event.key !== "Enter" || event.target.id !== "f-target") return;
  event.preventDefault();
  document.getElementById("search").click();
});

on("change", ({ target }) => {
  if (!target.matches("[data-files]")) return;
  take([...target.files], target.dataset.files).then(() => (target.value = ""));
});

on("click", (event) => {
  const link = event.target.closest("a");
  if (event.target.closest("#copy")) copyAddress();
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (link.id === "language" && document.querySelector("#form[method=post]")) {
    event.preventDefault();
    send({ lang: link.hreflang });
  } else if (link.matches("[data-in-place]")) {
    event.preventDefault();
    send({ address: link.href, download: link.search.includes("download="), submitter: link, then: "conclusion" });
  }
});

for (const name of ["dragover", "dragleave", "drop"]) {
  on(name, (event) => {
    const chooser = document.querySelector("[data-files]");
    if (!chooser || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dragging", name === "dragover");
    if (name === "drop") take([...event.dataTransfer.files], chooser.dataset.files);
  });
}

document.documentElement.classList.add("scripted");
