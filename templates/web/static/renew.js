// Brings the page in line with a newer one, and leaves in place what both have: focus, typing and open parts stay.

const idOf = (node) => node.getAttribute?.("id");

function attributes(old, fresh) {
  const keepsOpen = old.nodeName === "DETAILS" && !fresh.hasAttribute("data-open");
  const isOwn = (name) => keepsOpen && name === "open";
  for (const { name } of [...old.attributes]) {
    if (!fresh.hasAttribute(name) && !isOwn(name)) old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value && !isOwn(name)) old.setAttribute(name, value);
  }
}

function partner(child, first) {
  if (!idOf(child)) return first?.nodeName === child.nodeName && !idOf(first) ? first : null;
  while (first && !(idOf(first) === idOf(child) && first.nodeName === child.nodeName)) first = first.nextSibling;
  return first;
}

function children(old, fresh, withValues) {
  let next = old.firstChild;
  const dropUpTo = (end) => {
    while (next !== end) [next] = [next.nextSibling, next.remove()];
  };
  for (const child of [...fresh.childNodes]) {
    const same = partner(child, next);
    if (same) {
      dropUpTo(same);
      next = same.nextSibling;
      renew(same, child, withValues);
    } else {
      old.insertBefore(child, next);
    }
  }
  dropUpTo(null);
}

// Without `withValues`, what stands in the fields is left alone, since someone may be typing.
export function renew(old, fresh, withValues) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  const isField = old.matches("input:not([type=file], [type=hidden]), select, textarea");
  const { value, checked } = withValues ? fresh : old;
  attributes(old, fresh);
  children(old, fresh, withValues);
  if (isField && old.value !== value) old.value = value;
  if (isField && checked !== undefined) old.checked = checked;
}
