@import dev.tenon.board.evidence.DiffSelection
@import dev.tenon.board.view.EvidenceView
@import dev.tenon.system.Strings
@param EvidenceView model
@param dev.tenon.board.view.BoardUrls links
!{var badge = model.statuses().ofFeature(); var checks = model.statuses().results("checks");}
<section class="panel ${badge.tone().toString()}" id="verdict">
  <h2>Verdict @template.review.badge(badge = badge)</h2>
  @if(model.verdict().isEmpty())
    <p class="faint">Nobody has verified this feature yet. A ticked task does not prove that the current code works.</p>
  @else
    !{var verdict = model.verdict().orElseThrow(); var json = verdict.json();}
    <p class="faint">
      Verification ran on <code>${EvidenceView.shortHash(verdict.commit())}</code>${verdict.local() ? " in this clone." : ", according to the branch's verify.md. This clone has not run the checks."}
      @if(links.isLive() && verdict.holds())<a href="${links.to("/project", "doc", ".tenon/features/" + model.scope().name() + "/verify.md")}">Full report</a>@endif
    </p>
    @if(!verdict.holds())
      <div class="notice blocked" id="out-of-date">
        <strong>This verdict is out of date, so the feature must be verified again.</strong>
        @for(String change : verdict.changesSince())<p>${change}</p>@endfor
        @if(links.isLive())
          <form class="row" id="verify-again" data-action="start">
            <button name="step" value="verify">Verify again</button>
            @if(model.selection(DiffSelection.SINCE_VERDICT).isPresent())<a href="${links.to("/evidence", "of", DiffSelection.SINCE_VERDICT)}">See the changes since the verdict</a>@endif
          </form>
        @endif
      </div>
    @endif
    @if(!json.strings("reasons").isEmpty())
      <ul class="notice failed">@for(String reason : json.strings("reasons"))<li>@template.spans(text = model.remark(reason))</li>@endfor</ul>
    @endif
    @for(String note : json.strings("notes"))<p class="faint">@template.spans(text = model.remark(note))</p>@endfor
    @if(!checks.isEmpty())
      !{var passed = checks.stream().filter(check -> check.flag("ok")).count();}
      <details id="checks" open="${passed < checks.size()}">
        <summary>${passed} of ${checks.size()} checks and gates passed${verdict.holds() ? "" : " at that commit"}</summary>
        <ul class="results">
          @for(var check : checks.stream().sorted(java.util.Comparator.comparing(each -> each.flag("ok"))).toList())
            <li>
              @template.review.badge(badge = model.statuses().ofCheck(check))
              <span class="id">${check.string("kind").equals("check") ? check.string("id") : check.string("kind")}</span>
              @if(model.showsCode())
                <span class="code">${check.string("command")}</span>
                @if(!check.string("output").isEmpty())<pre tabindex="0">${Strings.printable(check.string("output"))}</pre>@endif
              @endif
            </li>
          @endfor
        </ul>
      </details>
    @endif
  @endif
  !{var uncommitted = model.uncommittedFiles();}
  @if(!uncommitted.isEmpty())<p class="faint" id="uncommitted">This page shows commits, and leaves out the uncommitted changes to ${Strings.list(uncommitted)}.</p>@endif
</section>
