@param dev.tenon.board.view.PageFrameView frame
@template.page(frame = frame, title = "New request", content = @`
  <form class="request" id="request" data-action="request">
    <h1><label for="request-text">What should be built?</label></h1>
    <p class="faint">Describe a feature or a fix, or name a backlog entry. Your agent turns it into a plan.</p>
    <textarea id="request-text" name="text" rows="6" required autofocus data-draft
              placeholder="Let members reset their password with a link that is valid for one hour."></textarea>
    <label><input type="checkbox" name="branch"> Build on a new branch</label>
    <p class="refusal" role="alert" data-refusal hidden></p>
    <div class="row">
      <button class="primary" name="step" value="build" data-sends>Build</button>
      <button name="step" value="plan">Plan only</button>
    </div>
    <p class="faint">Build also runs the plan, then reviews and verifies the result. It runs only commands that you have approved, and does not merge anything.</p>
  </form>
`)
