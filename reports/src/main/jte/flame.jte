@import io.pagelab.report.view.Flame
@import io.pagelab.report.view.Numbers
@param Flame flame
@param boolean open
<details open="${open}">
  <summary>Flame graph of ${flame.summary()}</summary>
  <svg class="flame" width="100%" height="${flame.height()}" role="img" aria-label="Flame graph, callers at the top">
    @for(var box : flame.boxes())
      <svg x="${Numbers.fixed(box.left(), 2)}%" y="${box.depth() * Flame.ROW_PIXELS}" width="${Numbers.fixed(box.width(), 2)}%" height="${Flame.ROW_PIXELS}"><title>${box.frame()}, ${Numbers.percent(box.width() / 100)}</title><rect class="${box.owner()}" width="100%" height="100%"></rect><text x="3" y="12">${box.label()}</text></svg>
    @endfor
  </svg>
  <a href="${flame.page().address()}">${flame.page().text()}</a>
</details>
