@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.EvidenceView.Page model
!{var links = frame.boardUrls();}
@template.page(frame = frame, title = "Evidence", content = @`
  @template.heading(heading = model.heading())
  @if(model.heading().isList())
    <p class="empty" id="no-evidence">A backlog has no evidence. Choose a feature's plan at the top.</p>
  @elseif(model.evidence().isEmpty())
    <p class="empty" id="no-evidence">This project has no commit yet, so there is nothing to review.</p>
  @else
    !{var view = model.evidence().orElseThrow(); var whole = model.selection().isEmpty() && model.file().isEmpty();}
    !{var selection = view.selection(model.selection()).orElse(view.selections().get(0)); var diffs = view.diffs(selection, model.file());}
    <div class="review" id="review">
      @template.review.outline(model = view, links = links, diffs = diffs, whole = whole)
      <div id="sections">
        @if(whole)
          @template.review.verdict(model = view, links = links)
          @template.review.requirements(model = view, links = links)
          @template.review.scenarios(model = view, links = links)
          @template.review.findings(model = view, links = links)
        @else
          @for(var traced : view.trace().tracedRequirements())
            @if(model.file().isEmpty() && selection.key().equals("requirement:" + traced.requirement().id()))
              <section class="panel" id="trace">@template.review.requirement(model = view, links = links, traced = traced, linksToDiff = false)</section>
            @endif
          @endfor
          !{var tasks = view.trace().links().plan().tasks().stream().filter(task -> selection.key().equals("task:" + task.id())).toList();}
          @if(!tasks.isEmpty())<ul class="panel results" id="shown-task">@template.review.tasks(model = view, links = links, tasks = tasks)</ul>@endif
        @endif
        <section class="changes" id="changes">
          <div class="toolbar" id="toolbar">
            <h2>Changes</h2>
            @template.review.menu(model = view, links = links, selection = selection)
            @if(!model.file().isEmpty())<a href="${links.to("/evidence", "of", selection.key())}#changes">Show all files</a>@endif
            <span class="faint keys">To comment, click a line's number, or use <kbd>↑</kbd><kbd>↓</kbd><kbd>Enter</kbd></span>
            <button type="button" class="quiet" data-fold>Collapse or expand all</button>
          </div>
          @if(!selection.key().equals(model.selection()))<p class="notice blocked">That diff no longer exists, so this is the whole change.</p>@endif
          @if(whole)@template.review.unplanned(model = view)@endif
          @template.review.parts(model = view, links = links, selection = selection, diffs = diffs, wholeFile = !model.file().isEmpty())
        </section>
        @template.review.comments(model = view, links = links)
      </div>
    </div>
  @endif
`)
