@param dev.tenon.board.view.PageFrameView frame
@template.page(frame = frame, title = "Nothing planned", content = @`
  <div class="empty" id="empty">
    <h1>Nothing is planned yet</h1>
    <p>Press New request and say what to build, or start a backlog by hand.</p>
    <p>Plans from Spec Kit, Kiro, Task Master and similar tools appear here automatically.</p>
    <a class="button primary" href="${frame.tabs().to("/request")}">New request</a>
    <a class="button" id="add" data-dialog href="${frame.boardUrls().to("/task")}">Start a backlog</a>
  </div>
`)
