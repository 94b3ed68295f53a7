@param dev.tenon.board.view.ActivityView.Link plan
@param dev.tenon.board.view.BoardUrls links
<%-- Names another plan in a heading that folds, where a link is not allowed. --%>
@if(plan.isOtherThan(links.plan()))<span class="faint plan-name">in ${plan.label()}</span>@endif
