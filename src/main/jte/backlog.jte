@import dev.tenon.board.view.KanbanView
@import dev.tenon.model.TaskStatus
@param dev.tenon.board.view.PageFrameView frame
@param KanbanView model
@template.page(frame = frame, title = model.heading().title(), content = @`
  @template.heading(heading = model.heading(), tools = @`
    <a class="button primary" id="add" data-dialog href="${frame.boardUrls().to("/task")}">Add ${model.heading().isList() ? "feature" : "task"}</a>
  `)
  <form class="row filters" id="filters" role="search" data-filter>
    <input type="search" id="search" name="q" value="${model.filter().words()}" placeholder="Search" aria-label="Search">
    @for(var choice : model.choices().entrySet())
      <select id="filter-${choice.getKey().toString()}" name="${choice.getKey().toString()}" aria-label="${choice.getKey().toString()}">
        <option value="">Any ${choice.getKey().toString()}</option>
        @for(String value : choice.getValue())
          <option selected="${value.equals(model.filter().values().get(choice.getKey()))}">${value}</option>
        @endfor
      </select>
    @endfor
    <label id="ready"><input type="checkbox" name="ready" checked="${model.filter().ready()}"> Ready to start</label>
    <span class="faint" id="matches">@if(model.filter().isSet())${model.matches()} of ${model.heading().total()} match @endif</span>
    <span class="faint keys" id="keys"><kbd>/</kbd> search <kbd>n</kbd> add <kbd>Shift</kbd><kbd>←</kbd><kbd>→</kbd> then <kbd>Enter</kbd> move</span>
  </form>
  <div class="columns" id="columns">
    @for(var column : model.columns())
      !{var status = column.status().toString();}
      <section class="column ${status}" id="column-${status}" data-status="${column.status() == TaskStatus.FAILED ? null : status}" aria-label="${column.title()}">
        <h2>${column.title()} <span class="faint">${column.total()}</span></h2>
        <ul>
          @for(var card : column.cards())
            @template.card(card = card, links = frame.boardUrls())
          @endfor
        </ul>
        @if(column.total() > column.cards().size())
          <button class="quiet" id="more-${status}" data-most="${model.filter().most() * 3}">Show more of ${column.total()}</button>
        @elseif(column.total() == 0 && !model.filter().isSet())
          <p class="faint">${switch (column.status()) {
            case TODO -> "Nothing is left to do.";
            case DOING -> "Nothing is in progress.";
            case DONE -> "Drop a card here to run its checks.";
            default -> "Nothing is blocked.";
          }}</p>
        @endif
      </section>
    @endfor
  </div>
`)
