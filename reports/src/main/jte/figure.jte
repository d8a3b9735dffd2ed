@import io.pagelab.report.result.Json
@import io.pagelab.report.view.Block
@import io.pagelab.report.view.Table
@param String kind
@param Block data
@param String title
@param String caption
@param String unit
@param boolean logarithmic
@param Table table
<figure class="${kind}">
  <figcaption><strong>${title}</strong> <span class="quiet">${caption}</span></figcaption>
  <div class="unit">${unit}@if(logarithmic), log scale@endif</div>
  <div class="chart" role="img" aria-label="${title}" data-kind="${kind}"
    data-chart="${Json.write(data).replaceAll("\\R *", "")}"></div>
  <details>
    <summary>Data</summary>
    @template.table(table = table)
  </details>
</figure>
