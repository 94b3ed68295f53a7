@param java.util.List<dev.tenon.board.view.TimelineView.Row> rows
@param dev.tenon.board.view.BoardUrls links
<table class="timeline" id="timeline">
  <thead><tr><th>Attempt</th><th>State</th><th class="bar">Timeline</th><th>Time</th><th class="cost">Cost</th></tr></thead>
  <tbody>
  @for(var row : rows)
    !{var attempt = row.attempt();}
    <tr id="attempt-${attempt.task()}-${attempt.number()}">
      <td>
        <a href="${links.to("/attempt", "id", attempt.task(), "number", String.valueOf(attempt.number()))}"><span class="id">${attempt.task()}${attempt.number() > 1 ? " #" + attempt.number() : ""}</span> ${row.title()}</a>
        @if(!attempt.ending().reason().isEmpty())<p class="faint">${dev.tenon.system.Strings.head(attempt.ending().reason(), 200)}</p>@endif
      </td>
      <td><span class="tag ${row.tone().toString()}">${row.state()}</span></td>
      <td class="bar ${row.tone().toString()}"><svg aria-hidden="true"><rect x="${row.from()}%" width="${row.length()}%" height="100%" rx="3"></rect></svg></td>
      <td>${row.time()}</td>
      <td class="cost faint">${row.cost()}</td>
    </tr>
  @endfor
  </tbody>
</table>
