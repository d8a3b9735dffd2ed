// Draws each HeatMap: shaded cells that show their value if they have the room.
const HEAT_ROW_HEIGHT = 30;
const HEAT_AXES_HEIGHT = 70;
const MARK_DASHES = [[], [4, 3], [1, 2]];
const MARK_COLOUR = COLOURS[1];
const heatText = numberFormat({ maximumSignificantDigits: 3, notation: 'compact' });
const heatColour = depth => `hsl(203, 75%, ${Math.round(96 - 68 * depth)}%)`;

// From 0 to 1. The root spreads the small values, among which the best is sought.
function heatScale(cells) {
  const values = cells.map(cell => cell.value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return { least, most, depthOf: value => Math.sqrt((value - least) / (most - least || 1)) };
}

function heatShapes(cell, depth, dashes, [x, y], [width, height]) {
  const shape = { x: x - width / 2 + 1, y: y - height / 2 + 1, width: width - 2, height: height - 2 };
  const ink = depth > 0.7 ? '#fff' : '#1b1f24';
  const text = heatText(cell.value);
  const shapes = [{ type: 'rect', shape, style: { fill: heatColour(depth) } }];
  if (cell.struck) {
    const corners = { x1: shape.x, y1: shape.y + shape.height, x2: shape.x + shape.width, y2: shape.y };
    shapes.push({ type: 'line', shape: corners, style: { stroke: ink, opacity: 0.45 } });
  }
  if (cell.mark) {
    shapes.push({ type: 'rect', shape, style: { fill: 'none', stroke: MARK_COLOUR, lineWidth: 3, lineDash: dashes } });
  }
  if (6.5 * text.length < width) {
    shapes.push({ type: 'text', style: { x, y, text, fill: ink, fontSize: 11, align: 'center', verticalAlign: 'middle' } });
  }
  return shapes;
}

drawAll('heatmap', ({ columns, rows, cells, struckMeans }) => {
  const { least, most, depthOf } = heatScale(cells);
  const marks = cells.map(cell => cell.mark).filter(Boolean);
  const dashesOf = mark => MARK_DASHES[marks.indexOf(mark) % MARK_DASHES.length];
  const swatch = { d: 'M5 1H27V9H5Z' };
  const axis = ({ title, labels }) => ({
    ...titled(title),
    type: 'category',
    data: labels,
    axisLabel: { ...AXIS_TEXT, hideOverlap: true, formatter: label => shortened(label, 9) },
    axisTick: { show: false },
  });
  return {
    height: rows.labels.length * HEAT_ROW_HEIGHT + HEAT_AXES_HEIGHT,
    legend: [
      ...[...new Set(cells.length > 0 ? [least, most] : [])]
        .map(value => legendEntry(heatText(value), { ...swatch, fill: heatColour(depthOf(value)) })),
      ...cells.some(cell => cell.struck) ? [legendEntry(struckMeans, { d: 'M5 9L27 1', stroke: '#57606a' })] : [],
      ...marks.map(mark => legendEntry(mark,
        { ...swatch, fill: 'none', stroke: MARK_COLOUR, 'stroke-width': 2, 'stroke-dasharray': dashesOf(mark).join(' ') })),
    ],
    option: {
      grid: { ...GRID, left: 30 },
      tooltip: {
        confine: true,
        formatter({ dataIndex }) {
          const { column, row, text, struck, mark } = cells[dataIndex];
          const place = `${columns.title}: ${columns.labels[column]}; ${rows.title}: ${rows.labels[row]}`;
          return tooltipOf(place, [text, struck ? struckMeans : '', mark]);
        },
      },
      xAxis: axis(columns),
      yAxis: { ...axis(rows), nameGap: 16 + 7 * Math.min(9, Math.max(0, ...rows.labels.map(label => label.length))) },
      series: {
        type: 'custom',
        progressive: 0,
        data: cells.map(cell => [cell.column, cell.row]),
        renderItem({ dataIndex }, api) {
          const cell = cells[dataIndex];
          const centre = api.coord([cell.column, cell.row]);
          return { type: 'group', children: heatShapes(cell, depthOf(cell.value), dashesOf(cell.mark), centre, api.size([1, 1])) };
        },
      },
    },
  };
});
