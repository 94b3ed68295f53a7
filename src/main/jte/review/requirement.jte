@import dev.tenon.board.evidence.DiffSelection
@import dev.tenon.board.view.EvidenceView
@param EvidenceView model
@param dev.tenon.board.view.BoardUrls links
@param dev.tenon.verification.trace.RequirementTrace.TracedRequirement traced
@param boolean linksToDiff
!{var id = traced.requirement().id(); var selection = DiffSelection.of(traced, model.changes());}
<article class="entry" id="requirement-${id}">
  <header>
    <h3><span class="id">${id}</span> @template.spans(text = traced.requirement().text())</h3>
    @template.review.badge(badge = model.statuses().of(traced))
    @if(linksToDiff && links.isLive() && !selection.parts().isEmpty())<a class="button small" href="${EvidenceView.address(selection, links)}" aria-label="Diff of ${id}">Diff</a>@endif
  </header>
  @if(!traced.changedAfter().isEmpty())<p class="notice blocked">Its text changed after ${dev.tenon.system.Strings.list(traced.changedAfter())} landed.</p>@endif
  <ul class="results">
    @template.review.tasks(model = model, links = links, tasks = traced.tasks())
    @for(var other : traced.features())<li class="faint">The feature ${other.feature().name()} ${other.built() ? "has built it" : "will build it"}.</li>@endfor
    @if(traced.tasks().isEmpty() && traced.features().isEmpty())<li class="faint">No task covers it.</li>@endif
    @for(var scenario : traced.scenarios())
      <li>
        @template.review.badge(badge = model.statuses().ofScenario(scenario.id()))
        <a href="${linksToDiff ? "" : links.to("/evidence")}#scenario-${scenario.id()}"><span class="id">${scenario.id()}</span> @template.spans(text = scenario.title())</a>
      </li>
    @endfor
  </ul>
  @for(var judged : model.statuses().judgementsOf(traced))
    @if(!judged.string("id").equals(id))<p><span class="id">${judged.string("id")}</span> @template.spans(text = judged.string("text")) <span class="faint">${judged.string("status")}</span></p>@endif
    @if(model.showsCode() && !judged.string("lacks").isEmpty())<p class="notice blocked detail">@template.spans(text = judged.string("lacks"))</p>@endif
    @for(String citation : judged.strings("evidence"))
      !{var excerpt = model.code().citation(judged.string("id"), model.verdict().orElseThrow().citedCommit(), citation);}
      @if(excerpt.isPresent())
        @template.review.file(model = model, links = links, file = excerpt.orElseThrow(), isExcerpt = true, open = citation.equals(judged.strings("evidence").get(0)))
      @else
        <p class="faint">Cited: <code>${citation}</code></p>
      @endif
    @endfor
  @endfor
  @if(!links.isLive() && !selection.parts().isEmpty())
    <details class="fold">
      <summary>${model.showsCode() ? "Diff" : "Files"} of ${id}</summary>
      @template.review.parts(model = model, links = links, selection = selection, diffs = model.diffs(selection, ""))
    </details>
  @endif
</article>
