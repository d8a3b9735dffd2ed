@import io.pagelab.report.result.StressVerdict
@import io.pagelab.report.view.StressView
@param StressVerdict test
<details class="test" open="${test.status() != StressVerdict.Status.PASSED}">
  <summary>
    <span class="status ${StressView.word(test.status())}">${StressView.word(test.status())}</span>
    <span><strong>${StressView.shortName(test)}</strong> <span class="quiet">${test.description()}</span></span>
  </summary>
  @if(!test.reason().isEmpty())
    <p class="reason">${test.reason()}</p>
  @endif
  <ul class="outcomes">
    @for(var outcome : StressView.outcomes(test))
      <li class="${outcome.isViolation() ? "violation" : null}">
        <span>${outcome.description()} <code>${outcome.id()}</code></span>
        <span class="tally">${StressView.word(outcome.expect())}, ${StressView.timesSeen(outcome)}</span>
      </li>
    @endfor
  </ul>
  <p class="quiet">${StressView.samples(test)} of <code>${test.name()}</code></p>
</details>
