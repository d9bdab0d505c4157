// Progress, trouble, and what a screen reader is told. The words come with the page, in its language.

const PATIENCE_MS = 400;
const part = (id) => document.getElementById(id);
export const words = () => part("page").dataset;

function element(name, text, click) {
  const made = Object.assign(document.createElement(name), { textContent: text });
  if (click) made.addEventListener("click", click);
  return made;
}

export function announce(text) {
  part("announcement").textContent = text;
}

export function trouble(text, again) {
  const parts = text ? [element("span", text), ...(again ? [element("button", words().again, again)] : [])] : [];
  part("trouble").replaceChildren(...parts);
}

// Shows after a moment that work is going on. Gives the function that ends this.
export function working(text, stop) {
  const since = Date.now();
  const [bar, seconds] = [element("progress", ""), element("span", "")];
  bar.setAttribute("aria-label", text);
  seconds.setAttribute("aria-hidden", "true");
  const count = setInterval(() => (seconds.textContent = `${Math.round((Date.now() - since) / 1000)} s`), 1000);
  const show = setTimeout(() => {
    part("progress").replaceChildren(element("span", text), bar, seconds, element("button", words().stop, stop));
  }, PATIENCE_MS);
  return () => {
    clearInterval(count);
    clearTimeout(show);
    if (bar.isConnected) part("progress").replaceChildren();
  };
}
