@import io.pagelab.report.view.StressView
@param StressView stress
<section id="stress">
  <h2>Stress tests</h2>
  <p class="quiet">JCStress races threads over the shipped classes and counts each outcome.
    A pass means that no forbidden outcome appeared on this processor; it is evidence, not proof.</p>
  @for(var test : stress.listed())
    @template.stressTest(test = test)
  @endfor
  @if(!stress.folded().isEmpty())
    <details class="all passes">
      <summary><span class="status passed">${stress.folded().size()} tests passed</span></summary>
      @for(var test : stress.folded())
        @template.stressTest(test = test)
      @endfor
    </details>
  @endif
  @template.download(subject = "Stress tests", table = stress.data())
</section>
