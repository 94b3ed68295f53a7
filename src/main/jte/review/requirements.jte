@import dev.tenon.verification.trace.TraceGap
@param dev.tenon.board.view.EvidenceView model
@param dev.tenon.board.view.BoardUrls links
<section class="panel" id="trace">
  <h2>Requirements</h2>
  @if(model.trace().tracedRequirements().isEmpty())<p class="faint">This feature has no requirements in its plan or spec.</p>@endif
  @for(var traced : model.trace().tracedRequirements())
    @template.review.requirement(model = model, links = links, traced = traced, linksToDiff = true)
  @endfor
  @if(!model.trace().unlinked().isEmpty())
    <article class="entry" id="unlinked">
      <h3>Tasks without a requirement</h3>
      <ul class="results">@template.review.tasks(model = model, links = links, tasks = model.trace().unlinked())</ul>
    </article>
  @endif
  !{var gaps = model.trace().gaps().stream().filter(gap -> gap.code() != TraceGap.Code.NOT_DONE && gap.code() != TraceGap.Code.NO_REQUIREMENTS).toList();}
  @if(!gaps.isEmpty())
    <ul class="notice blocked">
      @for(var gap : gaps.subList(0, Math.min(20, gaps.size())))<li>${gap.message()}</li>@endfor
      @if(gaps.size() > 20)<li><details><summary>${gaps.size() - 20} more</summary><ul>@for(var gap : gaps.subList(20, gaps.size()))<li>${gap.message()}</li>@endfor</ul></details></li>@endif
    </ul>
  @endif
</section>
