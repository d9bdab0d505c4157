// The list of codes under a field, found by number or word.

import { announce, words } from "./notices.js";

const listOf = (field) => document.getElementById(field.getAttribute("aria-controls"));
const isFinder = (node) => node.matches?.("[data-among]");
// Several codes are joined by a +, and only the last one is being typed.
const done = (field) => field.value.slice(0, field.value.lastIndexOf("+") + 1);

function show(field, options) {
  listOf(field).replaceChildren(...options);
  listOf(field).hidden = !options.length;
  field.setAttribute("aria-expanded", options.length > 0);
  field.removeAttribute("aria-activedescendant");
}

function choose(field, option) {
  field.value = `${done(field)} ${option.dataset.code}`.trim();
  show(field, []);
}

function optionFor(field, { code, label, about }, index) {
  const option = Object.assign(document.createElement("li"), { id: `${field.id}-${index}` });
  option.setAttribute("role", "option");
  if (!code) {
    option.setAttribute("aria-disabled", "true"); // it says that the list is cut
    return Object.assign(option, { className: "cut", textContent: label });
  }
  option.dataset.code = code;
  for (const [name, text] of [["b", code], ["span", label], ["small", about]]) {
    option.append(Object.assign(document.createElement(name), { textContent: text }), " ");
  }
  option.addEventListener("click", () => choose(field, option));
  return option;
}

async function find(field) {
  const typed = field.value;
  const query = new URLSearchParams({
    lang: document.documentElement.lang,
    among: field.dataset.among,
    find: typed.slice(done(field).length),
    housing_code: field.form.elements.housing_code?.value ?? "",
  });
  const found = await fetch(`check?${query}`).then((response) => response.json()).catch(() => null);
  if (field.value !== typed || document.activeElement !== field) return;
  const isComplete = found?.length === 1 && found[0].code === query.get("find").trim();
  show(field, (isComplete ? [] : found ?? []).map((entry, index) => optionFor(field, entry, index)));
  announce(found?.length === 0 && query.get("find").trim() ? words().noCodes : found?.find(({ code }) => !code)?.label ?? "");
}

function press(event) {
  const field = event.target;
  const options = [...listOf(field).querySelectorAll("[data-code]")];
  const at = options.findIndex((option) => option.id === field.getAttribute("aria-activedescendant"));
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step && !options.length) find(field);
  else if (step) {
    const next = options.at((Math.max(at, step < 0 ? 0 : -1) + step) % options.length);
    for (const option of options) option.setAttribute("aria-selected", option === next);
    field.setAttribute("aria-activedescendant", next.id);
    next.scrollIntoView({ block: "nearest" });
  } else if (event.key === "Enter" && at >= 0) choose(field, options[at]);
  else if (event.key === "Escape") show(field, []);
  else return;
  event.preventDefault();
}

document.addEventListener("input", ({ target }) => isFinder(target) && find(target));
document.addEventListener("keydown", (event) => isFinder(event.target) && press(event));
document.addEventListener("focusout", ({ target }) => isFinder(target) && listOf(target) && show(target, []));
document.addEventListener("mousedown", (event) => event.target.closest(".codes") && event.preventDefault());
