@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.GraphView model
@template.page(frame = frame, title = "Plan", content = @`
  @template.heading(heading = model.heading(), tools = @`
    @if(!model.focus().isEmpty())
      <form id="focus" data-filter><input name="focus" size="12" placeholder="Go to id" aria-label="Draw the part around this task"></form>
    @endif
    <label id="fit"><input type="checkbox" data-fit> Fit to width</label>
  `)
  @template.graph(model = model, links = frame.boardUrls())
`)
