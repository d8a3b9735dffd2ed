@import io.pagelab.report.result.Json
@import io.pagelab.report.view.Chart
@import java.util.List
@param List<Chart> charts
<div class="charts">
  @for(Chart chart : charts)
    <figure>
      <figcaption><strong>${chart.title()}</strong> <span class="quiet">${chart.caption()}</span></figcaption>
      <div class="unit">${chart.yTitle()}@if(chart.isLogarithmic()), log scale@endif</div>
      <div class="chart" role="img" aria-label="${chart.title()}" data-chart="${Json.write(chart)}"></div>
      <details>
        <summary>Data</summary>
        @template.table(table = chart.table())
      </details>
    </figure>
  @endfor
</div>
