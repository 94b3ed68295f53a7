@param String text
<%-- Plain text in which each pair of backticks is a code span. --%>
@for(var piece : java.util.regex.Pattern.compile("`([^`]+)`|[^`]+|`").matcher(text).results().toList())@if(piece.group(1) != null)<code>${piece.group(1)}</code>@else${piece.group()}@endif@endfor
