@import dev.tenon.board.view.EvidenceView
@param EvidenceView model
@param dev.tenon.board.view.BoardUrls links
!{var verdict = model.verdict();}
<section class="panel" id="verdict">
  @if(verdict.has("verdict"))
    <h2>Verdict <span class="tag ${model.current() && !model.edited() ? EvidenceView.tone(verdict.string("verdict")).toString() : "todo"}">${verdict.string("verdict")}</span></h2>
    <p class="faint">
      Given for <code>${EvidenceView.shortHash(verdict.string("commit"))}</code>.
      @if(!model.current())<strong>It does not hold for the commit that is checked out.</strong> <code>tenon verify ${model.heading().argument()}</code> gives a new one.
      @elseif(model.edited())<strong>The plan has changed since.</strong>@endif
      ${verdict.objects("checks").stream().filter(check -> check.flag("ok")).count()} of ${verdict.objects("checks").size()} checks and gates passed.
      ${String.join(" ", verdict.strings("notes"))}
    </p>
    @if(!verdict.strings("reasons").isEmpty())
      <ul class="notice failed">@for(String reason : verdict.strings("reasons"))<li>${reason}</li>@endfor</ul>
    @endif
    @for(var check : verdict.objects("checks"))
      @if(!check.flag("ok"))<pre tabindex="0">$ ${check.string("command") + "\n" + check.string("output")}</pre>@endif
    @endfor
    <ul class="scenarios">
      @for(var scenario : verdict.objects("scenarios"))
        !{var picture = model.picture(scenario, links);}
        <li>
          <span class="tag ${EvidenceView.tone(scenario.string("status")).toString()}">${scenario.string("status")}</span>
          <span class="id">${scenario.string("id")}</span> ${scenario.string("title")}
          <p class="faint">${scenario.string("method")}${scenario.strings("covers").isEmpty() ? "" : " · " + String.join(", ", scenario.strings("covers"))}${scenario.string("detail").isEmpty() ? "" : " · " + dev.tenon.system.Strings.head(scenario.string("detail"), 300)}</p>
          @if(picture != null)
            <a href="${links.isLive() ? picture : null}"><img src="${picture}" alt="The page at the end of ${scenario.string("id")}"></a>
          @endif
        </li>
      @endfor
    </ul>
  @elseif(!model.committed().isEmpty())
    <h2>Verdict</h2>
    <p class="faint">This clone has given none. This is the report that the branch carries:</p>
    <div class="prose">$unsafe{model.committed()}</div>
  @else
    <h2>Verdict</h2>
    <p class="faint">None yet. <code>tenon verify ${model.heading().argument()}</code> tries the feature against its requirements.</p>
  @endif
</section>
