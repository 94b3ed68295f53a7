// Takes the user to the question that their action has raised, and back to where they were once it is answered.
"use strict";

{
  const pointer = document.getElementById("to-question");
  const questions = () => [...document.querySelectorAll(".question")];
  let seen = new Set(questions().map(idOf));
  // Where the user was at their last action. Without one, a question from elsewhere does not take the focus.
  let origin = null;
  let answering = false;
  let flowsBeforeRequest = null;

  const show = (question) => {
    question.querySelector("details").open = true;
    question.focus({ preventScroll: true });
    question.scrollIntoView({ block: "start" });
    answering = true;
  };

  const goBack = () => {
    const scrolls = answering;
    answering = false;
    if (document.activeElement !== document.body) return;
    const target = document.getElementById(origin?.id) ?? document.getElementById("steps") ?? document.getElementById("main");
    if (!target.matches("a, button, input, textarea, select")) target.tabIndex = -1;
    target.focus({ preventScroll: true });
    if (scrolls && origin?.id && idOf(target) === origin.id) target.scrollIntoView({ block: "center" });
  };

  const pointAtQuestion = () => {
    pointer.hidden = !questions().length || questions().some((question) => question.getBoundingClientRect().bottom > 40);
  };

  const isBusy = () => {
    const field = document.activeElement;
    return document.querySelector("dialog[open]") || (field.matches("textarea, input:not([type=checkbox])") && field.value !== (field.sent ?? ""));
  };

  const plannedJobs = () => [...document.querySelectorAll(".job:is([data-flow^=build-], [data-flow^=plan-]):has(.plan-link)")];

  // The page for a request shows no plan, so it goes on to the one that the request has made.
  const followRequest = () => {
    const job = flowsBeforeRequest && plannedJobs().find((each) => !flowsBeforeRequest.has(each.dataset.flow));
    if (!job || draftIn(document)) return;
    flowsBeforeRequest = null;
    sessionStorage.setItem("followsRequest", "1");
    location.href = job.querySelector(".plan-link").href;
  };

  document.addEventListener("acting", ({ detail: { action, values } }) => {
    if (action === "request" && document.getElementById("request")) flowsBeforeRequest = new Set(plannedJobs().map((job) => job.dataset.flow));
    if (action === "reply" || action === "discard") answering = true;
    else origin = { id: ["move", "answer", "retry"].includes(action) ? `open-${values.id}` : idOf(document.activeElement) };
  });

  document.addEventListener("refreshed", ({ detail: { lostFocus } }) => {
    const fresh = questions().find((question) => !seen.has(idOf(question)));
    seen = new Set(questions().map(idOf));
    if (fresh && (origin || answering) && !isBusy()) show(fresh);
    else if (answering ? !seen.size : lostFocus && origin) goBack();
    else if (answering && document.activeElement === document.body) show(questions()[0]);
    pointAtQuestion();
    followRequest();
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape" || !target.closest(".question")) return;
    target.blur();
    goBack();
  });

  pointer.addEventListener("click", () => show(questions()[0]));
  addEventListener("scroll", pointAtQuestion, { passive: true });

  // The request's questions go on taking the focus on the page of its plan.
  if (sessionStorage.getItem("followsRequest")) {
    sessionStorage.removeItem("followsRequest");
    origin = { id: "" };
    if (seen.size) show(questions()[0]);
    else goBack();
  }
}
