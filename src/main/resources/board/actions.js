// Sends what the user does to the server, and runs the task dialog.
"use strict";

const dialog = document.getElementById("dialog");

async function act(action, values) {
  const address = new URL(`/do/${action}`, location.href);
  address.searchParams.set("token", new URL(location.href).searchParams.get("token"));
  const body = new URLSearchParams({ plan: document.getElementById("live").dataset.plan, ...values });
  document.dispatchEvent(new CustomEvent("acting", { detail: { action, values } }));
  try {
    const answer = await (await fetch(address, { method: "POST", body })).json();
    refresh(true).catch(() => {});
    return answer;
  } catch {
    return { ok: false, message: "The board did not respond. Check that it is still running in your terminal." };
  }
}

function tell(answer) {
  toast([answer.message, answer.newer].filter(Boolean).join("\n\n"), !answer.ok);
}

// Only what was changed is sent, so that it overwrites no other field of a newer version.
function valuesOf(form) {
  const fields = [...form.querySelectorAll("input, textarea")].filter((field) => field.type !== "checkbox" || field.checked);
  return Object.fromEntries(fields.filter((field) => !field.hasAttribute("data-changes") || isChanged(field)).map((field) => [field.name, field.value]));
}

function isChanged(field) {
  return field.value !== field.defaultValue;
}

function hasChanges(form) {
  return [...form.querySelectorAll("[data-changes]")].some(isChanged);
}

function refusalBox(form) {
  return (form.closest(".notice") ?? form).querySelector("[data-refusal]");
}

// Text that the user has typed and not sent.
function draftIn(within) {
  return [...within.querySelectorAll("[data-draft]")].find((field) => field.value.trim() && field.value !== field.sent);
}

function refuse(form, answer) {
  const box = refusalBox(form);
  box.textContent = answer.message;
  if (answer.newer && form.elements.title) {
    const newer = document.createElement("pre");
    newer.textContent = answer.newer;
    newer.tabIndex = 0;
    box.append(newer, "Your text is still above. If you save again, only the fields that you changed are overwritten.");
    form.elements.version.value = answer.version;
  } else if (answer.newer) {
    box.textContent = "The task has changed since you saw it, so nothing was done.";
  }
  box.hidden = false;
  form.lastElementChild.scrollIntoView({ block: "nearest" });
  box.scrollIntoView({ block: "nearest" });
}

function leave(form) {
  form.reset();
  if (dialog.contains(form)) dialog.close();
  else location.pathname = "/";
}

async function send(form, action, values) {
  if (form.sending) return;
  form.sending = true;
  const answer = await act(action, values);
  form.sending = false;
  const box = refusalBox(form);
  if (box && !answer.ok) return refuse(form, answer);
  if (box) box.hidden = true;
  for (const field of form.querySelectorAll("[data-draft]")) field.sent = field.value;
  if (idOf(form) === "task") leave(form);
  tell(answer);
}

async function openTask(address) {
  const page = parse(await (await fetch(address)).text());
  const form = page.getElementById("task");
  if (!form) return toast(page.querySelector("#problem pre")?.textContent ?? "This task no longer exists.", true);
  dialog.replaceChildren(form);
  dialog.showModal();
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const pressed = event.submitter?.name ? { [event.submitter.name]: event.submitter.value } : {};
  const { action = form.dataset.action, confirm: warning, sends } = event.submitter?.dataset ?? {};
  const notice = form.closest(".notice");
  const draft = notice && sends === undefined && draftIn(notice);
  if (draft) {
    refuse(form, { message: `You have typed an answer. Press ${notice.querySelector("[data-sends]").textContent}, or clear it first.` });
    draft.focus();
  } else if (action === "edit" && !hasChanges(form)) {
    leave(form);
  } else if (action && (!warning || confirm(warning))) {
    // Text that was sent before is still in its box, and must not go with another button.
    const stale = notice && sends === undefined ? { answer: "" } : {};
    send(form, action, { ...valuesOf(form), ...stale, ...pressed });
  }
});

document.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
  if (key === "Enter" && (ctrlKey || metaKey) && target.matches("[data-draft]")) target.form.querySelector("[data-sends]").click();
});

document.addEventListener("click", (event) => {
  const { target } = event;
  const link = target.closest("a[data-dialog]");
  if (link && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    openTask(link.getAttribute("href"));
  } else if (target.hasAttribute("data-close")) {
    leave(target.form);
  } else if (target.matches("#task a, [data-move]") && hasChanges(target.closest("form"))) {
    event.preventDefault();
    refuse(target.closest("form"), { message: "Save your changes first, or cancel them." });
  } else if (target.dataset.move) {
    send(target.form, "move", { ...valuesOf(target.form), status: target.dataset.move });
  }
});

dialog.addEventListener("keydown", (event) => {
  const form = dialog.querySelector("form");
  if (event.key === "Escape" && hasChanges(form)) {
    event.preventDefault();
    refuse(form, { message: "You have changes. Save them, or choose Cancel to discard them." });
  }
});

addEventListener("beforeunload", (event) => {
  const form = document.getElementById("task");
  if ((form && hasChanges(form)) || draftIn(document)) event.preventDefault();
});

dialog.addEventListener("close", () => dialog.open || dialog.replaceChildren());
