@import dev.tenon.board.view.PageFrameView
@import gg.jte.Content
@param PageFrameView frame
@param String title
@param Content content
!{var tabs = frame.tabs(); var shown = frame.view().equals("request") ? tabs.of("") : frame.boardUrls();}
<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${title} · ${frame.project()} · Tenon</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="${tabs.asset("base.css")}">
  <link rel="stylesheet" href="${tabs.asset("activity.css")}">
  <link rel="stylesheet" href="${tabs.asset("views.css")}">
  <link rel="stylesheet" href="${tabs.asset("graph.css")}">
  <link rel="stylesheet" href="${tabs.asset("documents.css")}">
  <link rel="stylesheet" href="${tabs.asset("needs.css")}">
  <link rel="stylesheet" href="${tabs.asset("evidence.css")}">
  <script defer src="${tabs.asset("live.js")}"></script>
  <script defer src="${tabs.asset("actions.js")}"></script>
  <script defer src="${tabs.asset("cards.js")}"></script>
  <script defer src="${tabs.asset("needs.js")}"></script>
  <script defer src="${tabs.asset("graph.js")}"></script>
  <script defer src="${tabs.asset("viewer.js")}"></script>
  <script defer src="${tabs.asset("diagrams.js")}"></script>
  <script defer src="${tabs.asset("attention.js")}"></script>
  <script defer src="${tabs.asset("comments.js")}"></script>
</head>
<body>
<div id="live" data-stamp="${frame.stamp()}" data-plan="${frame.boardUrls().plan()}">
  <header class="top" id="top">
    <span class="brand">Tenon <span>${frame.project()}</span></span>
    <nav aria-label="Views">
      @for(String tab : java.util.List.of("Backlog", "Plan", "Run", "Evidence", "Project"))
        !{var view = tab.toLowerCase(java.util.Locale.ROOT);}
        <a href="${tabs.to(view.equals("backlog") ? "/" : "/" + view)}"
           aria-current="${view.equals(frame.view().replace("attempt", "run")) ? "page" : null}">${tab}</a>
      @endfor
    </nav>
    @if(frame.plans().size() > 1 || (!frame.plans().isEmpty() && frame.boardUrls().plan().isEmpty()))
      <select id="plans" aria-label="Plan" autocomplete="off">
        @if(frame.boardUrls().plan().isEmpty())<option value="">Choose a plan</option>@endif
        @for(var plan : frame.plans())
          <option value="${plan.address()}" selected="${plan.address().equals(frame.boardUrls().plan())}">${plan.label()}</option>
        @endfor
      </select>
    @endif
    <a class="button" id="new-request" href="${tabs.to("/request")}" aria-current="${frame.view().equals("request") ? "page" : null}">New request</a>
  </header>
  <main id="main">
    <div id="attention" aria-live="polite">
      @for(var question : frame.activity().questions())
        @template.question(question = question, links = shown)
      @endfor
      @for(var flow : frame.activity().unfinished())
        <form class="notice unfinished" id="flow-${flow.id()}" data-action="resume">
          <input type="hidden" name="flow" value="${flow.id()}">
          <p><strong>${flow.title()}</strong> ${flow.hosted() ? "is waiting for the coding agent that started it." : "was interrupted. Its work is kept."} @template.planLink(plan = flow.plan(), links = shown)</p>
          @if(flow.canResume())<button>Resume</button>@endif
          @template.discard()
        </form>
      @endfor
    </div>
    @if(frame.steps() != null)@template.steps(steps = frame.steps(), links = frame.boardUrls())@endif
    ${content}
  </main>
  <%-- Only the newest result starts unfolded, so that old ones do not cover a small screen. --%>
  <section id="jobs" aria-label="Activity" aria-live="polite">@for(var job : frame.activity().jobs())@template.job(job = job, links = shown, open = job.equals(frame.activity().jobs().get(0)))@endfor</section>
</div>
<dialog id="dialog" aria-label="Task"></dialog>
<button id="to-question" class="primary" hidden>A question is waiting</button>
<div id="toast" role="status"></div>
</body>
</html>
