@import dev.tenon.board.evidence.CodeFileView
@import java.util.List
@param dev.tenon.board.view.EvidenceView model
@param dev.tenon.board.view.BoardUrls links
@param List<List<CodeFileView>> diffs
@param boolean whole
<nav class="outline" id="outline" aria-label="On this page">
  <div class="sections">
    @if(whole)
      <a href="#verdict">Verdict @template.review.badge(badge = model.statuses().ofFeature())</a>
      <a href="#trace">Requirements <span class="count">${model.trace().tracedRequirements().size()}</span></a>
      @if(!model.scenarios().isEmpty())<a href="#scenarios">Scenarios <span class="count">${model.scenarios().size()}</span></a>@endif
      <a href="#findings">Review <span class="count">${!model.review().failedSpecialists().isEmpty() ? "incomplete" : model.review().exists() ? model.review().openFindings().size() + " open" : "none"}</span></a>
    @else
      <a href="${links.to("/evidence")}">← All evidence @template.review.badge(badge = model.statuses().ofFeature())</a>
    @endif
    <a href="#changes">Changes <span class="count">${diffs.stream().flatMap(List::stream).map(CodeFileView::path).distinct().count()}</span></a>
    @if(!model.comments().isEmpty())<a href="#comments">Comments <span class="count">${model.comments().size()}</span></a>@endif
  </div>
  <div class="files">
    @for(var files : diffs)
      !{var folder = "";}
      @for(var file : files)
        @if(!file.folder().equals(folder))
          !{folder = file.folder();}
          <p class="faint" title="${folder}">${folder}</p>
        @endif
        <a href="#${file.id()}" title="${file.path()}" class="${folder.isEmpty() ? null : "nested"}"><span class="name">${file.name()}</span> @template.review.size(file = file)</a>
      @endfor
      <hr>
    @endfor
  </div>
</nav>
