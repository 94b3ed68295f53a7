@import dev.tenon.board.view.GraphView
@import dev.tenon.board.view.GraphLayout
@param GraphView model
@param dev.tenon.board.view.BoardUrls links
!{var layout = model.layout();}
@if(model.drawn().isEmpty())
  <p class="empty" id="no-tasks">This plan has no tasks yet. Press Add task on the Backlog tab.</p>
@else
  <div class="graph-frame" id="graph-frame" popover>
    <div class="row graph-tools">
      <p class="faint" id="critical">
        @if(!model.critical().isEmpty())
          <span class="swatch"></span> Critical path:
          ${String.join(" → ", model.critical().subList(0, Math.min(12, model.critical().size())))}${model.critical().size() > 12 ? " … (" + model.critical().size() + " tasks)" : ""}.
        @endif
        @if(!model.focus().isEmpty())Showing ${model.drawn().size()} of ${model.heading().total()} tasks, around ${model.focus()}.@endif
        @if(!model.notFound().isEmpty())<strong>This plan has no task ${model.notFound()}.</strong>@endif
      </p>
      <label id="fit"><input type="checkbox" data-fit> Fit to width</label>
      <button class="quiet" id="full-screen" popovertarget="graph-frame"><span class="when-closed">Full screen</span><span class="when-open">Close</span></button>
    </div>
    <div class="graph" id="graph" tabindex="0" role="group" aria-label="Dependency graph">
      <svg width="${layout.width()}" height="${layout.height()}" viewBox="0 0 ${layout.width()} ${layout.height()}">
        <defs>
          <marker id="arrow" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="9" markerHeight="9" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0 8 4 0 8z"></path></marker>
        </defs>
        @for(var line : layout.paths().entrySet())
          <path class="edge ${model.isCritical(line.getKey()) ? "critical" : "plain"}${model.touchesMarked(line.getKey()) ? " touches-marked" : ""}" d="${line.getValue()}" marker-end="url(#arrow)"></path>
        @endfor
        @for(var task : model.drawn())
          !{var place = layout.places().get(task.id()); var lines = GraphView.lines(task); var marked = task.id().equals(model.marked());}
          <a class="node ${task.status().toString()} ${model.critical().contains(task.id()) ? "critical" : ""} ${marked ? "marked" : ""}" id="node-${task.id()}" aria-current="${marked ? "true" : null}"
             data-dialog href="${links.to("/task", "id", task.id())}" transform="translate(${place.x()} ${place.y()})">
            <title>${task.label()}</title>
            @if(marked)<rect class="mark" x="-7" y="-7" width="${GraphLayout.BOX_WIDTH + 14}" height="${GraphLayout.BOX_HEIGHT + 14}" rx="14"></rect>@endif
            <rect width="${GraphLayout.BOX_WIDTH}" height="${GraphLayout.BOX_HEIGHT}" rx="8"></rect>
            <text class="id" x="12" y="20">${dev.tenon.system.Strings.head(task.id(), 16)}</text>
            <text class="state" x="${GraphLayout.BOX_WIDTH - 12}" y="20" text-anchor="end">${task.status().toString()}</text>
            <text x="12" y="39">${lines.get(0)}</text>
            <text x="12" y="56">${lines.get(1)}</text>
          </a>
        @endfor
      </svg>
    </div>
  </div>
@endif
