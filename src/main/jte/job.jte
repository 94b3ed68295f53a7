@import dev.tenon.model.TaskStatus
@param dev.tenon.board.view.ActivityView.JobNotice job
@param dev.tenon.board.view.BoardUrls links
@param boolean open
<form class="notice job ${job.status().toString()}" id="job-${job.id().isEmpty() ? job.flow() : job.id()}" data-flow="${job.flow()}">
  <input type="hidden" name="id" value="${job.id()}">
  <input type="hidden" name="flow" value="${job.flow()}">
  @if(job.status() == TaskStatus.DOING)
    <span class="spinner" role="img" aria-label="Running"></span>
    <h2>${job.title()}</h2>
    @template.planLink(plan = job.plan(), links = links)
    <p class="faint">${job.text()}</p>
    @if(!job.id().isEmpty())<button data-action="stop">Stop</button>@endif
  @else
    <details open="${open}">
      <summary><h2>${job.title()}</h2> <span class="tag ${job.status().toString()}">${job.state()}</span> @template.planName(plan = job.plan(), links = links)</summary>
      @if(!job.text().isEmpty())<pre tabindex="0" data-follow>${job.text()}</pre>@endif
      <div class="row">
        @for(String task : job.waitsFor())<a class="button" href="${links.of(job.plan().address()).to("/run")}#stuck-${task}">Go to ${task}</a>@endfor
        @if(job.canResume())<button data-action="resume">Resume</button>@template.discard()@endif
        @template.planLink(plan = job.plan(), links = links)
      </div>
    </details>
    <button class="quiet corner" data-action="dismiss">Dismiss</button>
  @endif
</form>
