@import io.pagelab.report.view.Block
@import io.pagelab.report.view.Graphic
@import java.util.List
@param List<? extends Block> charts
@param String subject = ""
<div class="charts">
  @for(Block block : charts)
    @template.figure(graphic = (Graphic) block, subject = subject)
  @endfor
</div>
