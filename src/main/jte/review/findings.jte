@import dev.tenon.system.Strings
@param dev.tenon.board.view.EvidenceView model
@param dev.tenon.board.view.BoardUrls links
!{var review = model.review(); var failed = review.failedSpecialists();}
<section class="panel" id="findings">
  <h2>Review @if(!failed.isEmpty())<span class="tag failed">incomplete</span>@endif</h2>
  @if(!review.exists())
    <p class="faint">Nobody has reviewed this feature yet.</p>
  @else
    !{var current = model.isReviewCurrent(); var commits = model.findingCommits();}
    @if(!review.summary().isEmpty())<p class="faint">@template.spans(text = review.summary())</p>@endif
    @if(!failed.isEmpty())
      <p class="notice failed">The review failed for ${Strings.list(failed)}, so there may be faults that are not listed here.</p>
    @elseif(!current)
      <p class="notice blocked">${review.reviewedCommit().isEmpty() ? "The review does not say which commit it covers." : "The code has changed since this review."}</p>
    @elseif(review.findings().isEmpty())
      <p>The review has no findings.</p>
    @endif
    @if(model.showsCode() && !review.omissions().isEmpty())
      <details id="review-omissions" open="${!failed.isEmpty()}">
        <summary>What the review left out</summary>
        <ul>@for(String omission : review.omissions())<li>@template.spans(text = omission)</li>@endfor</ul>
      </details>
    @endif
    @for(var finding : review.findings())
      !{var excerpt = model.code().around(finding, commits);}
      <article class="entry" id="finding-${finding.id()}">
        @template.review.finding(model = model, finding = finding)
        @if(excerpt.isPresent())
          @template.review.file(model = model, links = links, file = excerpt.orElseThrow(), isExcerpt = true, open = finding.state().toString().equals("open"))
        @else
          <p class="faint"><code>${finding.place().toString()}</code>${finding.place().remark()}</p>
          @if(model.showsCode() && !finding.place().code().isEmpty())<pre tabindex="0">${finding.place().code()}</pre>@endif
        @endif
      </article>
    @endfor
  @endif
  @if(links.isLive() && (!review.exists() || !failed.isEmpty() || !model.isReviewCurrent()))
    <form id="review-now" data-action="start"><button name="step" value="review">${review.exists() ? "Review again" : "Review"}</button></form>
  @endif
</section>
