@import io.pagelab.report.result.Json
@import io.pagelab.report.view.Bars
@import io.pagelab.report.view.Graphic
@import java.util.Locale
@param Graphic graphic
@param String subject
!{var kind = graphic.getClass().getSimpleName().toLowerCase(Locale.ROOT);}
<figure data-kind="${kind}">
  <figcaption><strong>${graphic.title()}</strong> <span class="quiet">${graphic.caption()}</span></figcaption>
  <div class="unit">${graphic.unit()}</div>
  <div class="drawing">
    @if(graphic instanceof Bars bars)
      @template.bars(bars = bars)
    @else
      <div class="chart" role="img" aria-label="${graphic.title()}" data-chart="${Json.write(graphic).replaceAll("\\R *", "")}"></div>
    @endif
  </div>
  <div class="data">
    @template.download(subject = subject + " " + graphic.title(), table = graphic.data())
    @if(!(graphic instanceof Bars))
      <details>
        <summary>Data</summary>
        @template.table(table = graphic.table(), subject = graphic.title())
      </details>
    @endif
  </div>
</figure>
