@import dev.tenon.board.view.AttemptView
@param dev.tenon.board.view.PageFrameView frame
@param AttemptView model
!{var attempt = model.shown().attempt();}
@template.page(frame = frame, title = model.label(), content = @`
  <div class="heading" id="heading">
    <div>
      <h1>${model.label()}</h1>
      <p class="faint">Attempt ${attempt.number()} of ${model.all().size()} @if(model.truncated())· Long texts are shortened. <a id="show-all" href="${frame.boardUrls().to("/attempt", "id", attempt.task(), "number", String.valueOf(attempt.number()), "all", "1")}">Show up to 10 MB</a>@endif</p>
    </div>
  </div>
  @template.attempts(rows = model.all(), links = frame.boardUrls())
  <div id="notes">@for(String note : attempt.work().notes())<p class="notice blocked">${note}</p>@endfor</div>
  <details class="panel" id="brief"><summary>Brief</summary><pre tabindex="0">${model.brief()}</pre></details>
  <details class="panel" id="output" open><summary>Agent's log</summary><pre tabindex="0" data-follow>${model.output().isBlank() ? "Nothing was printed." : model.output()}</pre></details>
  <details class="panel" id="checks" open><summary>Checks</summary><pre tabindex="0" data-follow>${model.checks().isBlank() ? "No check has run." : model.checks()}</pre></details>
  <details class="panel" id="diff" open>
    <summary>Diff</summary>
    <pre tabindex="0" class="diff">@for(String line : model.diff())<span class="${AttemptView.kind(line)}">${line}</span>@endfor${model.diff().isEmpty() ? "No work is saved." : ""}</pre>
  </details>
`)
