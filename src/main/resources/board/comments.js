// Lets a person comment on the lines of a diff, and fold its files.
"use strict";

{
  // The open editors. Each has a draft: the lines that it is about, or the comment that it edits.
  const editors = new Set();
  const storageKey = `comments ${document.getElementById("live").dataset.plan}`;
  let rangeStart = null;
  let editorCount = 0;

  const linesOf = (line) => [...line.parentElement.querySelectorAll(".line")];
  const textOf = (line) => line.querySelector(".text").textContent;

  // A comment is about one version of the file, so a range keeps only the lines of its last line's side.
  function range(from, to) {
    const lines = linesOf(to);
    const [first, last] = [lines.indexOf(lines.includes(from) ? from : to), lines.indexOf(to)].sort((a, b) => a - b);
    return lines.slice(first, last + 1).filter((line) => line.dataset.side === lines[last].dataset.side);
  }

  function commentOn(lines) {
    const last = lines.at(-1);
    const { path, commit } = last.closest(".file").dataset;
    const position = { path, commit, side: last.dataset.side, line: lines[0].dataset.line, endLine: last.dataset.line, quote: lines.map(textOf).join("\n") };
    const open = [...editors].find((editor) => editor.draft.anchor === last.id);
    if (open) Object.assign(open.draft, position);
    const editor = open ?? createEditor({ ...position, anchor: last.id, text: "" });
    rangeStart = null;
    update();
    editor.elements.text.focus();
  }

  function edit(comment) {
    const text = comment.querySelector("[data-text]").textContent;
    const editor = createEditor({ id: comment.dataset.comment, anchor: comment.id, text, saved: text });
    update();
    editor.elements.text.focus();
  }

  function createEditor(draft) {
    const editor = document.createElement("form");
    editor.className = "note editor";
    // The page's refresh matches nodes by id, and must not take this for one of its own.
    editor.id = `editor-${++editorCount}`;
    editor.toggleAttribute("data-keep");
    editor.innerHTML = `<label><span></span><textarea name="text" placeholder="What should be different?"></textarea></label>
      <p role="alert" hidden></p>
      <div class="row"><button class="primary">${draft.id ? "Save" : "Add comment"}</button><button type="button" name="cancel">Cancel</button></div>`;
    editor.draft = draft;
    editor.elements.text.value = draft.text;
    editor.addEventListener("input", () => {
      draft.text = editor.elements.text.value;
      remember();
    });
    editor.addEventListener("submit", (event) => {
      event.preventDefault();
      event.stopPropagation();
      save(editor);
    });
    editor.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) editor.requestSubmit();
      if (event.key === "Escape" && !event.isComposing) cancel(editor);
    });
    editor.elements.cancel.addEventListener("click", () => cancel(editor));
    editors.add(editor);
    return editor;
  }

  async function save(editor) {
    if (editor.saving) return;
    editor.saving = true;
    const answer = await act("comment", editor.draft);
    editor.saving = false;
    if (answer.ok) close(editor);
    else complain(editor, answer.message);
  }

  function complain(editor, message) {
    Object.assign(editor.querySelector("[role=alert]"), { textContent: message, hidden: false });
  }

  const isUnsaved = ({ draft }) => draft.text.trim() !== (draft.saved ?? "").trim();

  function cancel(editor) {
    if (!isUnsaved(editor) || confirm("Discard what you have typed?")) close(editor);
  }

  function close(editor) {
    const anchor = anchorOf(editor.draft);
    editors.delete(editor);
    editor.remove();
    if (anchor) anchor.hidden = false;
    update();
    (anchor?.querySelector(".add, [data-edit]") ?? anchor)?.focus();
  }

  // After a new commit, the line may have another number or be gone.
  function anchorOf(draft) {
    const known = document.getElementById(draft.anchor);
    if (draft.id) return known ?? document.querySelector(`[data-comment="${CSS.escape(draft.id)}"]`);
    const text = draft.quote.split("\n").at(-1);
    if (known && textOf(known) === text) return known;
    const distance = (line) => Math.abs(line.dataset.line - draft.endLine);
    return [...document.querySelectorAll(`.patch[data-path="${CSS.escape(draft.path)}"] .line[data-side="${draft.side}"]`)]
      .filter((line) => textOf(line) === text)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  function follow(draft, line) {
    const endLine = Number(line.dataset.line);
    const { commit } = line.closest(".file").dataset;
    Object.assign(draft, { commit, anchor: line.id, line: Math.max(1, endLine - (draft.endLine - draft.line)), endLine });
  }

  function place(editor) {
    const { draft } = editor;
    const anchor = anchorOf(draft);
    if (anchor && !draft.id) follow(draft, anchor);
    const lines = draft.line === draft.endLine ? `line ${draft.line}` : `lines ${draft.line}–${draft.endLine}`;
    editor.querySelector("label span").textContent = draft.id
      ? "Edit the comment"
      : `Comment on ${draft.side === "old" ? "removed " : ""}${lines}${anchor ? "" : ` of ${draft.path}, which this diff does not show`}`;
    if (anchor && draft.id) anchor.hidden = true;
    if (anchor && !draft.id) {
      const isInRange = (line) => line.dataset.side === draft.side && anchor.dataset.line - line.dataset.line <= draft.endLine - draft.line;
      for (const line of range(linesOf(anchor)[0], anchor).filter(isInRange)) line.classList.add("chosen");
    }
    const before = anchor ?? document.getElementById("toolbar");
    if (!before || (anchor ? before.nextElementSibling === editor : before.parentElement === editor.parentElement)) return;
    before.after(editor);
    if (editor.hadFocus) editor.elements.text.focus();
  }

  function update() {
    for (const line of document.querySelectorAll(".line.chosen")) line.classList.remove("chosen");
    editors.forEach(place);
    const focused = document.activeElement.closest(".line");
    if (rangeStart && focused) for (const line of range(rangeStart, focused)) line.classList.add("chosen");
    remember();
  }

  // Typed text also survives a reload, and a visit to another diff.
  function remember() {
    sessionStorage.setItem(storageKey, JSON.stringify([...editors].filter(isUnsaved).map((editor) => editor.draft)));
  }

  function unfoldTarget() {
    const target = document.getElementById(location.hash.slice(1));
    if (target?.matches("details")) target.open = true;
  }

  function onClick(event) {
    const { target } = event;
    const line = target.closest(".line .add")?.closest(".line");
    const menu = document.getElementById("diff-menu");
    if (menu && (!menu.contains(target) || target.closest("a"))) menu.open = false;
    if (line) {
      const extended = event.shiftKey && [...editors].findLast((editor) => !editor.draft.id && editor.parentElement === line.parentElement);
      const lines = range(extended ? line.parentElement.querySelector(".chosen") : rangeStart, line);
      if (extended) extended.draft.anchor = lines.at(-1).id;
      commentOn(lines);
    } else if (target.hasAttribute("data-edit")) {
      edit(target.closest(".comment"));
    } else if (target.hasAttribute("data-delete") && confirm("Delete this comment?")) {
      const comment = target.closest(".comment");
      document.getElementById(comment.id.replace(/-\w+$/, ""))?.querySelector(".add").focus();
      act("delete-comment", { id: comment.dataset.comment }).then((answer) => answer.ok || toast(answer.message, true));
    } else if (target.hasAttribute("data-fold")) {
      const files = [...document.querySelectorAll(".patch")];
      const open = !files.some((file) => file.open);
      for (const file of files) file.open = open;
    } else if (target.matches("#send-comments button") && [...editors].some(isUnsaved)) {
      event.preventDefault();
      const editor = [...editors].find(isUnsaved);
      complain(editor, "Add or cancel this comment before you send the others.");
      editor.closest("details")?.toggleAttribute("open", true);
      editor.elements.text.focus();
    }
  }

  function onKey(event) {
    const menu = event.target.closest("#diff-menu");
    if (menu && event.key === "Escape") {
      menu.open = false;
      menu.firstElementChild.focus();
    }
    if (!event.target.matches(".line .add")) return;
    const line = event.target.closest(".line");
    const lines = linesOf(line);
    const at = lines.indexOf(line);
    const next = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + 20, PageUp: at - 20, Home: 0, End: lines.length }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    rangeStart = event.shiftKey ? (rangeStart ?? line) : null;
    lines[Math.max(0, Math.min(next, lines.length - 1))].querySelector(".add").focus();
    update();
  }

  if (location.pathname === "/evidence") {
    document.addEventListener("click", onClick);
    document.addEventListener("keydown", onKey);
    document.addEventListener("pointerdown", () => (rangeStart = null));
    // An editor whose file leaves the page loses the focus without an event, so this remembers who had it.
    document.addEventListener("focusin", ({ target }) => editors.forEach((editor) => (editor.hadFocus = editor.contains(target))));
    document.addEventListener("refreshed", update);
    addEventListener("hashchange", unfoldTarget);
    JSON.parse(sessionStorage.getItem(storageKey) ?? "[]").forEach(createEditor);
    unfoldTarget();
    update();
  }
}
