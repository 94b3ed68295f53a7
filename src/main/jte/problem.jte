@param dev.tenon.board.view.PageFrameView frame
@param String message
@template.page(frame = frame, title = "Problem", content = @`
  <div class="notice failed" id="problem">
    <h1>This cannot be shown</h1>
    <pre tabindex="0">${message}</pre>
  </div>
`)
