@param dev.tenon.board.view.ActivityView.QuestionForm question
!{var items = question.open().items(); var recommended = question.recommended();}
<ul class="checklist">
  @for(int at = 0; at < items.size(); at++)
    !{var number = String.valueOf(at + 1); var lines = items.get(at).lines().toList();}
    <li>
      <label>
        <input type="checkbox" name="item-${number}" checked="${recommended.contains(number)}">
        <strong>${lines.get(0)}</strong>
        @for(String line : lines.subList(1, lines.size()))<span class="${line.startsWith("> ") ? "quote" : "faint"}">${line.replaceFirst("^> ", "")}</span>@endfor
      </label>
    </li>
  @endfor
</ul>
<div class="row">
  <button class="primary">Act on the selected items</button>
  @template.discard()
</div>
