@import io.pagelab.report.view.Block
@import io.pagelab.report.view.Chart
@import io.pagelab.report.view.HeatMap
@import io.pagelab.report.view.Intervals
@import io.pagelab.report.view.Plot
@import java.util.List
@param List<? extends Block> charts
<div class="charts">
  @for(Block block : charts)
    @if(block instanceof Chart chart)
      @template.figure(kind = "lines", data = chart, title = chart.title(), caption = chart.caption(),
        unit = chart.yTitle(), logarithmic = chart.isLogarithmic(), table = chart.table())
    @elseif(block instanceof Plot plot)
      @template.figure(kind = "plot", data = plot, title = plot.title(), caption = plot.caption(),
        unit = plot.y().title(), logarithmic = plot.y().logarithmic(), table = plot.table())
    @elseif(block instanceof Intervals intervals)
      @template.figure(kind = "intervals", data = intervals, title = intervals.title(), caption = intervals.caption(),
        unit = intervals.axisTitle(), logarithmic = false, table = intervals.table())
    @elseif(block instanceof HeatMap map)
      @template.figure(kind = "heatmap", data = map, title = map.title(), caption = map.caption(),
        unit = map.valueTitle(), logarithmic = false, table = map.table())
    @endif
  @endfor
</div>
