// Runs in the page for BrowserStepRunner. An answer holds `ok`, or `seen` (the app's fault), or `broken` (the
// step's). With `final`, waiting would not change it.
const FIELDS = "input, textarea, select, [contenteditable]:not([contenteditable=false])";
const CONTROLS = `${FIELDS}, button, a, summary, [role=button], [role=link], [role=tab], [role=menuitem], [role=option], [role=checkbox]`;
const MOUSE_PLACED = Symbol.for("tenon.mouse");
const DRAG_OVER = Symbol.for("tenon.dragover");

const tidy = (text) => (text ?? "").replace(/\s+/g, " ").trim();
const quote = (text) => JSON.stringify(text.length > 200 ? text.slice(0, 199) + "…" : text);
const visible = (element) => element.checkVisibility({ visibilityProperty: true }) ||
  (getComputedStyle(element).display === "contents" && [...element.children].some(visible));
const page = () => document.body ?? document.documentElement;
const ok = (more) => ({
  ok: true,
  busy: document.readyState !== "complete" || window[Symbol.for("tenon.requests")]?.pending > 0,
  ...more,
});

const shadows = (root) => [root, ...root.querySelectorAll("*")]
  .flatMap((element) => (element.shadowRoot ? [element.shadowRoot, ...shadows(element.shadowRoot)] : []));
const all = (selector) => [document, ...shadows(document)].flatMap((root) => [...root.querySelectorAll(selector)]);

// What was typed counts only where the field itself is asked about: else a dead button would pass.
function textOf(element) {
  if (element.matches("select")) return tidy([...element.selectedOptions].map((option) => option.text).join(" "));
  if (element.matches("input, textarea")) return tidy(element.value);
  const parts = [element, ...shadows(element).flatMap((root) => [...root.children])].filter(visible);
  const buttons = [...element.querySelectorAll("input[type=submit], input[type=button]")].filter(visible);
  return tidy([...parts.map((part) => part.innerText ?? part.textContent), ...buttons.map((button) => button.value)].join(" "));
}

// A number must be whole: 110 is not in 1100.
const holds = (whole, text) => whole.split(text).slice(1).some((after, at) =>
  !(/\d$/.test(text) && /^\d/.test(after)) && !(/^\d/.test(text) && /\d$/.test(whole.split(text)[at])));
// A style may change the case of what is shown.
const shows = (element, text) => !text || holds(textOf(element), text) ||
  (holds(textOf(element).toLowerCase(), text.toLowerCase()) && tidy(element.textContent).includes(text));

function names(element) {
  const labels = [...(element.labels ?? [])].map((label) => {
    const words = label.cloneNode(true);
    words.querySelectorAll(FIELDS).forEach((field) => field.remove());
    return words.textContent.replace(/[\s:*]+$/, "");
  });
  const labelledBy = element.getAttribute("aria-labelledby")?.split(/\s+/)
    .map((id) => document.getElementById(id)?.textContent).join(" ");
  const own = element.matches("input[type=submit], input[type=button], input[type=reset]") ? [element.value]
    : element.matches(FIELDS) ? [] : [element.textContent];
  const attributes = ["aria-label", "placeholder", "title", "alt"].map((name) => element.getAttribute(name));
  return [...labels, labelledBy, ...own, ...attributes].map(tidy).filter(Boolean);
}

// The visible elements that a target means, by the first reading of it that finds any.
function find(target, kinds) {
  const wanted = tidy(target);
  const loose = (text) => text.toLowerCase().replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, "");
  const named = (selector, same) => all(selector).filter((element) => names(element).some(same));
  const innermost = (found) => found.filter((one) => !found.some((other) => other !== one && one.contains(other)));
  const selectorLike = /^[#.[]|\w[#[]|:[\w-]+\(/.test(wanted);
  let selected = [];
  let invalid = false;
  try {
    // "Search" and "Details" are words on the page, though HTML has elements of those names.
    selected = /^[A-Z][a-z]*$/.test(wanted) ? [] : all(target);
  } catch {
    invalid = selectorLike;
  }
  const anything = kinds === FIELDS ? FIELDS : "body *:not(script, style)";
  const readings = [
    () => (selectorLike || !kinds ? selected : []),
    () => named(kinds ?? CONTROLS, (name) => name === wanted),
    () => selected,
    () => (selectorLike && !invalid ? [] : innermost(named(anything, (name) => name === wanted).filter(visible))),
    () => (selectorLike || !loose(wanted) ? [] : named(kinds ?? CONTROLS, (name) => loose(name) === loose(wanted))),
  ];
  for (const reading of readings) {
    const found = reading().filter(visible);
    if (found.length) return { found };
  }
  const hidden = selected.length > 0;
  const seen = `${quote(target)} is ${hidden ? "hidden" : "not there"}; the page shows ${quote(textOf(page()))}`;
  return { found: [], hidden, invalid, miss: invalid ? { broken: `${quote(target)} is not a valid CSS selector` } : { seen } };
}

function loaded() {
  const status = performance.getEntriesByType("navigation")[0]?.responseStatus;
  if (status >= 500) return { seen: `the server answered HTTP ${status}`, final: true };
  if (location.protocol === "chrome-error:" && !(status >= 400)) {
    return { seen: `the page did not load: ${quote(textOf(page()))}`, final: true };
  }
  return ok();
}

// Finds what an action works on. Without an `element` in the answer, it has been done here.
function prepare(action, target, text) {
  if (!tidy(target)) return ok({ element: document.activeElement ?? page() });
  const { found, miss } = find(target, action === "CLICK" || action === "PRESS" ? CONTROLS : FIELDS);
  if (miss) return miss;
  const element = found.find((one) => !one.matches(":disabled"));
  if (!element) return { seen: "it is disabled" };
  if (element.matches("input[type=file]")) return { broken: "it takes files, so it needs an upload step", final: true };
  if (action === "SELECT") {
    if (!element.matches("select")) return { broken: "it is not a <select>, so click it and then click the option", final: true };
    const options = [...element.options].filter((option) => !option.disabled);
    const option = options.find((one) => tidy(one.text) === tidy(text)) ?? options.find((one) => one.value === text);
    return option ? ok({ element: option }) : { seen: `its options are ${quote(options.map((one) => one.text).join(", "))}` };
  }
  if (action === "CLICK") {
    // Scrolling would take the mouse off a menu that is only open while it hovers there.
    if (!(window[MOUSE_PLACED] && reachable(element))) center(element);
    // A styled box hides behind its label.
    const label = getComputedStyle(element).opacity === "0" || element.offsetWidth <= 1 ? element.labels?.[0] : null;
    return ok({ element: label && label.offsetWidth > 1 ? label : element });
  }
  if (action === "TYPE") {
    if (!element.matches("input, textarea") && !element.isContentEditable) return { seen: "it is not a text field" };
    if (element.readOnly) return { seen: "it is read-only" };
    element.focus();
    if (/^(date|time|month|week|color|range)/.test(element.type)) {
      // The keys for these depend on the locale. The prototype's setter is the one React notices.
      Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(element, text);
      if (text && !element.value) return { broken: `a ${element.type} field takes the ISO format, as in 2030-12-31 or 23:59`, final: true };
      for (const name of ["input", "change"]) setTimeout(() => element.dispatchEvent(new Event(name, { bubbles: true })));
      return ok();
    }
    if (element.select) element.select();
    else getSelection().selectAllChildren(element);
  }
  return ok({ element });
}

const center = (element) => element.scrollIntoView({ block: "center", behavior: "instant" });

// The middle of the part of the element that is in the viewport.
function middle(element) {
  const box = [...element.getClientRects()].find((one) => one.width && one.height) ?? element.getBoundingClientRect();
  return {
    x: (Math.max(box.left, 0) + Math.min(box.right, innerWidth)) / 2,
    y: (Math.max(box.top, 0) + Math.min(box.bottom, innerHeight)) / 2,
  };
}

function reachable(element) {
  const { x, y } = middle(element);
  return element.getRootNode().elementsFromPoint(x, y).slice(0, 1).some((top) => element.contains(top));
}

// Finds where the mouse must go for a target.
function locate(target, dragging) {
  const { found, miss } = find(target);
  if (miss) return miss;
  // A drag near the viewport's edge scrolls the page, which would move the target away.
  const { x, y } = middle(found[0]);
  const atEdge = dragging && Math.min(x, y, innerWidth - x, innerHeight - y) < 80;
  if (atEdge || !reachable(found[0])) found[0].scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  window[MOUSE_PLACED] = true;
  return ok(middle(found[0]));
}

// Clicks the element, and returns the file field whose chooser that would open.
function chooserOf(element) {
  const prototype = HTMLInputElement.prototype;
  const { click, showPicker } = prototype;
  let field;
  const intercept = (original) => function () {
    if (this.type === "file") field = this;
    else original.call(this);
  };
  Object.assign(prototype, { click: intercept(click), showPicker: intercept(showPicker) });
  try {
    element.click?.();
  } finally {
    Object.assign(prototype, { click, showPicker });
  }
  // WebDriver can reach only a field that is in the document.
  if (field && !field.isConnected) page().append(Object.assign(field, { hidden: true }));
  return field;
}

// Finds the file field, which is often hidden. Without one, the answer says where to drop the file.
function prepareUpload(target) {
  const fields = all("input[type=file]");
  let selected = [];
  try {
    selected = all(target);
  } catch {
    // The target is a label, or `find` reports it below.
  }
  let field = fields.find((one) => selected.includes(one) || names(one).includes(tidy(target)));
  if (!field) {
    const { found, miss } = find(target);
    if (miss) return miss;
    const [element] = found;
    if (element.closest(":disabled")) return { seen: "it is disabled" };
    field = fields.find((one) => element.contains(one) || element.closest("label")?.control === one) ?? chooserOf(element);
  }
  if (!field) return locate(target, true);
  return field.matches(":disabled") ? { seen: "it is disabled" } : ok({ element: field });
}

function watchDrag() {
  window[DRAG_OVER] = null;
  addEventListener("dragover", (event) => (window[DRAG_OVER] = event), { capture: true, once: true });
}

const acceptsDrop = () => (window[DRAG_OVER]?.defaultPrevented ? ok() : {});

function drawImage(name) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 640, height: 480 });
  const pen = canvas.getContext("2d");
  pen.fillStyle = "steelblue";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, { fillStyle: "white", font: "40px sans-serif" }).fillText(name, 40, 250);
  const type = name.toLowerCase().split(".").pop().replace("jpg", "jpeg");
  return { base64: canvas.toDataURL(`image/${type}`).split(",")[1] };
}

function atAddress(text, prefix) {
  const plain = (address) => {
    try {
      return decodeURI(address).replace(/\/$/, "");
    } catch {
      return address;
    }
  };
  const { pathname, search, hash } = location;
  const whole = pathname + search + hash;
  const there = text.startsWith("/")
    ? [pathname, pathname + search, whole].some((part) => [text, prefix + text].map(plain).includes(plain(part)))
    : location.href.includes(text) || plain(location.href).includes(text);
  return there ? ok() : { seen: `the address is ${quote(whole)}` };
}

function look(action, target, rawText, dialogs, prefix) {
  const text = tidy(rawText);
  if (action === "EXPECT_URL") return atAddress(text, prefix);
  const whole = !tidy(target);
  const { found, hidden, invalid, miss } = whole ? { found: [page()] } : find(target);
  if (invalid) return miss;
  if (action === "EXPECT_COUNT") return found.length === Number(text) ? ok() : { seen: `the page has ${found.length}` };
  const wanted = action === "EXPECT";
  // A place that does not exist proves nothing about its text: the selector may be wrong.
  if (miss) return !wanted && (hidden || !text) ? ok() : miss;
  if (!text) return wanted ? ok() : { seen: "it is there" };
  const said = whole ? dialogs.map(tidy) : [];
  const there = found.some((element) => shows(element, text)) || said.some((dialog) => dialog.includes(text));
  if (there === wanted) return ok();
  const shown = [...said, ...found.map(textOf)].join(" | ");
  const from = Math.max(0, shown.indexOf(text) - 60);
  return { seen: `${whole ? "the page" : "it"} shows ${quote((from ? "…" : "") + shown.slice(from))}` };
}
