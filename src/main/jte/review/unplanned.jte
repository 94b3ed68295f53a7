@param dev.tenon.board.view.EvidenceView model
!{var unplanned = model.files().unplannedFiles();}
!{var missing = model.trace().links().plan().isFinished() ? model.files().missingFiles() : java.util.List.<String>of();}
@if(!unplanned.isEmpty())
  <details class="notice blocked" id="unplanned" open="${unplanned.size() <= 20}">
    <summary><strong>${dev.tenon.system.Strings.count(unplanned.size(), "unplanned file")}</strong>, which no task lists</summary>
    <p>@for(String path : unplanned)<code>${path}</code> @endfor</p>
  </details>
@endif
@if(!missing.isEmpty())
  <p class="notice blocked" id="missing"><strong>Planned but missing:</strong> @for(String path : missing)<code>${path}</code> @endfor</p>
@endif
