@import dev.tenon.board.view.EvidenceView
@param java.util.List<dev.tenon.system.Json> tasks
<ul class="landings">
  @for(var task : tasks)
    <li>
      <span class="tag ${task.string("status")}">${task.string("status")}</span>
      <span><span class="id">${task.string("id")}</span> ${dev.tenon.system.Strings.head(task.string("title"), 160)}</span>
      <span class="faint">
        @for(var commit : task.objects("commits"))
          <code title="${commit.string("subject")}">${EvidenceView.shortHash(commit.string("commit"))}</code>${commit.string("state").equals("landed") ? "" : " " + commit.string("state")}
        @endfor
        ${task.strings("checks").isEmpty() ? "no check" : dev.tenon.system.Strings.count(task.strings("checks").size(), "check")}
      </span>
    </li>
  @endfor
  @if(tasks.isEmpty())<li><span class="tag failed">no task</span></li>@endif
</ul>
