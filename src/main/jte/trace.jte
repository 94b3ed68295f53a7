@import dev.tenon.board.view.EvidenceView
@param EvidenceView model
<section class="panel" id="trace">
  <h2>From requirement to commit</h2>
  @if(!model.trace().has("ok"))
    <p class="faint">There are no commits to trace yet.</p>
  @elseif(model.trace().objects("requirements").isEmpty())
    <p class="faint">This plan states no requirements. <code>tenon spec</code> writes them, and a task names them under <code>covers</code>.</p>
  @endif
  @for(var requirement : model.trace().objects("requirements"))
    <h3>
      <span class="id">${requirement.string("id")}</span> @template.spans(text = requirement.string("text"))
      @for(var found : model.found(requirement).stream().toList())
        <span class="tag ${EvidenceView.tone(found.string("status")).toString()}">${found.string("status")}</span>
        <span class="faint">${String.join(", ", found.strings("evidence"))} ${found.string("lacks")}</span>
      @endfor
    </h3>
    @template.landings(tasks = model.tasks(requirement))
  @endfor
  @if(!model.unlinkedTasks().isEmpty())
    <h3>Tasks that name no requirement</h3>
    @template.landings(tasks = model.unlinkedTasks())
  @endif
  !{var holes = model.trace().objects("holes").stream().filter(hole -> !hole.string("code").equals("not-done")).toList();}
  @if(!holes.isEmpty())
    <ul class="notice blocked">
      @for(var hole : holes.subList(0, Math.min(20, holes.size())))<li>${hole.string("message")}</li>@endfor
      @if(holes.size() > 20)<li>and ${holes.size() - 20} more, which <code>tenon trace</code> lists</li>@endif
    </ul>
  @endif
</section>
