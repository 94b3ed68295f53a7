@param dev.tenon.board.view.PageFrameView frame
@param dev.tenon.board.view.DocumentsView model
!{var links = frame.tabs();}
@template.page(frame = frame, title = model.shown().isEmpty() ? "Project" : model.shown(), content = @`
  <div class="library" id="library" data-frame="${model.draws() ? links.to("/diagram") : null}">
    <button popovertarget="documents">☰ Documents</button>
    <nav aria-label="Documents" id="documents" popover>
      <a href="${links.to("/project")}" aria-current="${model.shown().isEmpty() ? "page" : null}">Overview</a>
      @for(var group : model.groups().entrySet())
        <p class="faint">${group.getKey()}</p>
        @for(var entry : group.getValue())
          <a href="${links.to("/project", "doc", entry.path())}" aria-current="${entry.path().equals(model.shown()) ? "page" : null}">${entry.name()}</a>
        @endfor
      @endfor
    </nav>
    <div id="reading">
      @if(!model.draws())
        <p class="notice todo">Diagrams are shown as text, because npm was missing when Tenon was built. Install Node.js, then delete Tenon's <code>target/launcher</code>.</p>
      @endif
      @if(model.shown().isEmpty())
        <h1>${frame.project()}</h1>
        @for(var fact : model.facts())
          <section class="panel" id="fact-${fact.title()}">
            <h2>${fact.title()}</h2>
            @if(fact.sources().isEmpty())<div class="prose faint">$unsafe{fact.hint()}</div>@endif
            @for(var source : fact.sources().entrySet())
              <div class="prose">$unsafe{source.getValue()}</div>
              <p class="faint">From <a href="${source.getKey().endsWith(".md") ? links.to("/project", "doc", source.getKey()) : null}">${source.getKey()}</a></p>
            @endfor
          </section>
        @endfor
        <section class="panel" id="ideas">
          <h2>Ideas</h2>
          @if(model.ideas().isEmpty())<p class="faint">This project has no ideas yet.</p>@endif
          <ul class="landings">
            @for(var idea : model.ideas())
              <li>
                <span class="tag">${idea.string("state")}</span>
                <a href="${links.to("/project", "doc", ".tenon/ideas/" + idea.string("idea") + "/draft.md")}">${idea.string("idea")}</a>
                <span class="faint">${idea.string("verdict")}, ${idea.number("met")} of 7 points</span>
              </li>
            @endfor
          </ul>
        </section>
      @else
        <p class="faint">${model.shown()}</p>
        <article class="panel prose" id="document">$unsafe{model.html()}</article>
      @endif
    </div>
  </div>
`)
