@param dev.tenon.board.view.ActivityView.Link plan
@param dev.tenon.board.view.BoardUrls links
<%-- Links to the plan that some work belongs to, unless that plan is shown. --%>
@if(plan.isOtherThan(links.plan()))<a class="plan-link" href="${links.of(plan.address()).to("/run")}">${plan.label()}</a>@endif
