// Keeps the page as current as the files, without disturbing what the user is doing on it.
"use strict";

const live = { held: false, asked: 0, lost: false };
const POLL_MILLIS = 250;

function parse(html) {
  return new DOMParser().parseFromString(html, "text/html");
}

// A form's `id` property is its field named "id", if it has one.
function idOf(node) {
  return node?.getAttribute?.("id") ?? "";
}

// Nodes that stay keep their focus, their scroll position and what was typed into them.
function morph(node, wanted) {
  if (node.isEqualNode(wanted)) return;
  if (node.nodeType !== Node.ELEMENT_NODE) {
    node.nodeValue = wanted.nodeValue;
    return;
  }
  // Only the page's script fills these.
  if (node.hasAttribute("data-refusal") && wanted.hasAttribute("data-refusal")) return;
  const follows = node.hasAttribute("data-follow") && node.scrollHeight - node.scrollTop - node.clientHeight < 30;
  for (const name of new Set([...node.getAttributeNames(), ...wanted.getAttributeNames()])) {
    // A script may have made the focused element focusable, and it would lose the focus without that.
    if (name === "open" || (name === "tabindex" && node === document.activeElement && !wanted.hasAttribute(name))) continue;
    if (!wanted.hasAttribute(name)) node.removeAttribute(name);
    else if (node.getAttribute(name) !== wanted.getAttribute(name)) node.setAttribute(name, wanted.getAttribute(name));
  }
  const staying = new Set([...wanted.children].map(idOf));
  const byId = new Map([...node.children].map((child) => [idOf(child), child]));
  let at = node.firstChild;
  for (const child of [...wanted.childNodes]) {
    while (idOf(at) && !staying.has(idOf(at))) at = drop(at);
    const old = idOf(child) ? byId.get(idOf(child)) : at && !idOf(at) ? at : null;
    if (old?.nodeName !== child.nodeName) {
      node.insertBefore(child, at);
      showEndOfLogs(child);
      continue;
    }
    byId.delete(idOf(child));
    while (at !== old && at && !idOf(at)) at = drop(at);
    if (old === at) at = at.nextSibling;
    else node.insertBefore(old, at);
    morph(old, child);
  }
  while (at) at = drop(at);
  if (follows) node.scrollTop = node.scrollHeight;
}

function showEndOfLogs(within) {
  for (const log of within.querySelectorAll?.("[data-follow]") ?? []) log.scrollTop = log.scrollHeight;
}

function drop(node) {
  const next = node.nextSibling;
  // What a script has put into the page, such as a comment being typed, is not the server's to remove.
  if (!node.hasAttribute?.("data-keep")) node.remove();
  return next;
}

async function refresh(always) {
  const page = document.getElementById("live");
  const turn = ++live.asked;
  const response = await fetch(location.href, { headers: always ? {} : { "Tenon-Stamp": page.dataset.stamp } });
  if (!response.ok) throw new Error(response.statusText);
  const html = response.status === 204 ? "" : await response.text();
  if (!html || turn !== live.asked || live.held) return;
  const focused = document.activeElement;
  morph(page, parse(html).getElementById("live"));
  if (document.activeElement === document.body) document.getElementById(idOf(focused))?.focus();
  document.dispatchEvent(new CustomEvent("refreshed", { detail: { lostFocus: !focused.isConnected } }));
}

async function poll() {
  // A task's own page is a form, which must keep the version that it was opened at.
  if (!document.hidden && !document.querySelector("#live #task")) {
    try {
      await refresh(live.lost);
      if (live.lost) toast("");
      live.lost = false;
    } catch {
      live.lost = true;
      toast("The board has stopped. Start it again in your terminal, and open its new address.", true);
    }
  }
  setTimeout(poll, live.lost ? 5000 : POLL_MILLIS);
}

function toast(text, stays) {
  const box = document.getElementById("toast");
  box.textContent = text;
  clearTimeout(box.timer);
  if (!stays) box.timer = setTimeout(() => (box.textContent = ""), 4000);
}

function addressWith(values) {
  const address = new URL(location.href);
  for (const [name, value] of Object.entries(values)) {
    if (value) address.searchParams.set(name, value);
    else address.searchParams.delete(name);
  }
  return address;
}

function filterBy(values) {
  history.replaceState(null, "", addressWith(values));
  document.getElementById("live").dataset.stamp = "";
  live.asked++;
}

document.addEventListener("input", ({ target }) => {
  if (target.id === "plans") {
    const address = new URL(location.pathname.replace(/(attempt|request)$/, "run").replace(/task$/, ""), location.href);
    address.search = new URLSearchParams({ token: new URL(location.href).searchParams.get("token"), plan: target.value });
    location.href = address;
  } else if (target.form?.hasAttribute("data-filter")) {
    filterBy({ [target.name]: target.type === "checkbox" && !target.checked ? "" : target.value });
  }
});

document.addEventListener("click", ({ target }) => {
  if (target.dataset.most) filterBy({ most: target.dataset.most });
  if (target.id === "toast") toast("");
});

// The jobs cover the bottom of the window, so scrolling and floating buttons have to allow for their height.
function measureJobs() {
  document.documentElement.style.setProperty("--jobs-height", `${document.getElementById("jobs").offsetHeight}px`);
}

measureJobs();
new ResizeObserver(measureJobs).observe(document.getElementById("jobs"));
document.addEventListener("toggle", ({ target }) => target.matches(".job details") && showEndOfLogs(target), true);
showEndOfLogs(document);
setTimeout(poll, POLL_MILLIS);
