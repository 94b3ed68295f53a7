@import dev.tenon.board.evidence.CodeFileView
@import dev.tenon.board.evidence.DiffSelection
@import dev.tenon.board.view.EvidenceView
@import java.util.List
@param EvidenceView model
@param dev.tenon.board.view.BoardUrls links
@param DiffSelection selection
@param List<List<CodeFileView>> diffs
@param boolean wholeFile = false
@for(int at = 0; at < diffs.size(); at++)
  !{var part = selection.parts().get(at); var files = diffs.get(at);}
  @if(!wholeFile || !files.isEmpty())
    <p class="commit">
      @if(!part.subject().isEmpty())<span class="id">${dev.tenon.system.Strings.list(part.tasks())}</span> <strong>@template.spans(text = part.subject())</strong> <code>${EvidenceView.shortHash(part.range().head())}</code>@endif
      <span class="faint">${files.isEmpty() ? "No code has changed." : dev.tenon.system.Strings.count(files.size(), "file")}</span>
      @if(!files.isEmpty())<span class="size"><span class="done">+${files.stream().mapToLong(CodeFileView::added).sum()}</span> <span class="failed">−${files.stream().mapToLong(CodeFileView::removed).sum()}</span></span>@endif
    </p>
    @if(!DiffSelection.remark(part).isEmpty())<p class="notice blocked">${DiffSelection.remark(part)}</p>@endif
  @endif
  @for(var file : files)
    @template.review.file(model = model, links = links, file = file, open = true, wholeFile = wholeFile ? null : links.to("/evidence", "of", selection.key(), "file", file.path()))
  @endfor
@endfor
@if(diffs.isEmpty() || (wholeFile && diffs.stream().allMatch(List::isEmpty)))<p class="faint">${wholeFile ? "These changes do not include that file." : "There are no commits yet."}</p>@endif
