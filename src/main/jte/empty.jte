@param dev.tenon.board.view.PageFrameView frame
@template.page(frame = frame, title = "Nothing planned", content = @`
  <div class="empty" id="empty">
    <h1>Nothing is planned yet</h1>
    <p>Plan a feature with <code>tenon plan "what to build"</code>, or a whole product with <code>tenon backlog --from concept.md</code>.</p>
    <p>A plan from Spec Kit, Kiro, Task Master or a like tool shows up here by itself.</p>
    <a class="button primary" id="add" data-dialog href="${frame.boardUrls().to("/task")}">Begin a backlog</a>
  </div>
`)
