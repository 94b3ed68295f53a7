@import dev.tenon.board.evidence.CodeFileView
@import dev.tenon.system.EnumNames
@import dev.tenon.system.Strings
@param dev.tenon.board.view.EvidenceView model
@param dev.tenon.board.view.BoardUrls links
@param CodeFileView file
@param boolean open
@param boolean isExcerpt = false
@param String wholeFile = null
<details class="file ${isExcerpt ? "excerpt" : "patch"}" id="${file.id()}" open="${open && model.showsCode()}" data-path="${file.path()}" data-commit="${file.commit()}">
  <summary>
    <span class="path"><span class="faint">${file.folder()}</span>${file.name()}</span>
    @if(!file.change().isEmpty())<span class="faint">${file.change()}</span>@endif
    @if(!isExcerpt && model.files().unplannedFiles().contains(file.path()))<span class="tag blocked">unplanned</span>@endif
    @if(file.findingCount() > 0)<span class="tag blocked">${Strings.count(file.findingCount(), "finding")}</span>@endif
    @if(file.commentCount() > 0)<span class="tag doing">${Strings.count(file.commentCount(), "comment")}</span>@endif
    @template.review.size(file = file)
  </summary>
  @if(file.rows().isEmpty())
    <p class="omitted">
      ${file.omission().message}
      @if(file.omission().canBeShown() && wholeFile != null)<a href="${wholeFile}">Show it</a>
      @elseif(file.omission().canBeShown())You can see it on the board or with git.@endif
    </p>
  @else
    <div class="lines">
      !{var isFirst = true;}
      @for(var row : file.rows())
        !{var side = EnumNames.lowerCaseName(row.side()); var kind = EnumNames.lowerCaseName(row.kind()); var id = file.id() + "-" + side + row.number();}
        @if(row.kind() == CodeFileView.Kind.GAP)
          <div class="gap" id="${id}-gap"><a href="${wholeFile == null ? null : wholeFile + "#" + id}">${row.text().start()}</a></div>
        @else
          <div class="line ${kind}" id="${id}" data-side="${side}" data-line="${row.number()}"><span class="gutter"><span>@if(row.before() > 0)${row.before()}@endif</span><span>@if(row.after() > 0)${row.after()}@endif</span>@if(links.isLive())<button type="button" class="add" tabindex="${isFirst ? 0 : -1}" aria-label="Comment on ${kind.equals("same") ? "" : kind + " "}line ${row.number()}"></button>@endif</span><span class="text">${row.text().start()}@if(!row.text().changed().isEmpty())<mark>${row.text().changed()}</mark>@endif${row.text().end()}</span></div>
          !{isFirst = false;}
          @for(var finding : row.findings())<div class="note finding" id="${id}-${finding.id()}">@template.review.finding(model = model, finding = finding)</div>@endfor
          @for(var comment : row.comments())@template.review.comment(links = links, comment = comment, place = id, endLine = row.number())@endfor
        @endif
      @endfor
      @if(wholeFile != null && !file.change().matches("new|deleted"))<div class="gap" id="${file.id()}-whole"><a href="${wholeFile}">Whole file</a></div>@endif
    </div>
  @endif
</details>
