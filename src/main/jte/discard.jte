<button class="quiet" data-action="discard" data-confirm="Discard this work? Its commits and saved changes are kept, but its answers and drafts are lost.">Discard</button>
