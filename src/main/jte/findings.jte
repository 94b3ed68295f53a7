@import dev.tenon.board.view.EvidenceView
@param EvidenceView model
<section class="panel" id="findings">
  <h2>Review</h2>
  @if(!model.reviewed())
    <p class="faint">None yet. <code>tenon review ${model.heading().argument()}</code> has specialists read the diff.</p>
  @elseif(model.findings().isEmpty())
    <p class="faint">The review lists no findings.</p>
  @endif
  @for(var finding : model.findings())
    !{var state = finding.state().toString();}
    <h3>
      <span class="tag ${state.equals("open") ? EvidenceView.tone(finding.severity().toString()).toString() : "todo"}">${finding.severity().toString()}</span>
      <span class="id">${finding.id()}</span> ${finding.title()}
      <span class="faint">${state} · ${finding.place().toString()}</span>
    </h3>
    <p class="detail">${finding.detail()}</p>
  @endfor
</section>
