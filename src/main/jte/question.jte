@param dev.tenon.board.view.ActivityView.QuestionForm question
@param dev.tenon.board.view.BoardUrls links
!{var open = question.open();}
<%-- The prompt never scrolls by itself, so the buttons are always below all that they approve. --%>
<form class="notice blocked question" id="${open.flow()}-${open.key()}-${open.hash()}" data-action="reply" tabindex="-1"
      aria-label="${open.isApproval() ? "Approval" : "Question"} for ${question.asker()}">
  <details open>
    <summary><h2>${open.isApproval() ? "Your approval is needed" : "Your answer is needed"}</h2> <span class="faint">${question.asker()}</span> @template.planName(plan = question.plan(), links = links)</summary>
    <pre class="${question.prompt().contains("\n") ? "prompt" : "prompt sentence"}">@for(String line : question.prompt().lines().toList())<span class="${line.matches("[ │├└-].*") ? "item" : null}">${line + "\n"}</span>@endfor</pre>
    <input type="hidden" name="flow" value="${open.flow()}">
    <input type="hidden" name="key" value="${open.key()}">
    <input type="hidden" name="hash" value="${open.hash()}">
    @if(!open.items().isEmpty())
      @template.checklist(question = question)
    @else
      <div class="row">
        @for(String option : open.options())
          <button name="option" value="${option}" class="${option.equals(open.options().get(0)) ? "primary" : null}">${option}</button>
        @endfor
        @template.discard()
      </div>
      @if(open.takesText())
        !{var label = open.isApproval() ? "What should change?" : "Your own answer";}
        <div class="row answer">
          <textarea name="answer" rows="1" aria-label="${label}" placeholder="${label}" data-draft></textarea>
          <button data-sends>Send</button>
        </div>
      @endif
    @endif
    <p class="refusal" role="alert" data-refusal hidden></p>
  </details>
</form>
