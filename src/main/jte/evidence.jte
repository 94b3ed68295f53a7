@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.EvidenceView model
@template.page(frame = frame, title = "Evidence", content = @`
  @template.heading(heading = model.heading())
  @if(model.heading().isList())
    <p class="empty" id="no-evidence">Evidence belongs to a feature's own plan. Choose one at the top, or make one with <code>tenon build --next</code>.</p>
  @else
    @template.verdict(model = model, links = frame.boardUrls())
    @template.trace(model = model)
    @template.findings(model = model)
  @endif
`)
