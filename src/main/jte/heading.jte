@import dev.tenon.board.view.PlanHeaderView
@import gg.jte.Content
@param PlanHeaderView heading
@param Content tools = null
<div class="heading" id="heading">
  <div>
    <h1>${heading.title()}</h1>
    <p class="faint">
      <progress value="${heading.done()}" max="${Math.max(1, heading.total())}" aria-label="Done"></progress>
      ${heading.done()} of ${heading.total()} done · ${heading.file()}
    </p>
  </div>
  <div class="row">${tools}</div>
</div>
@if(!heading.warnings().isEmpty())
  <ul class="notice blocked" id="warnings">@for(String warning : heading.warnings())<li>${warning}</li>@endfor</ul>
@endif
