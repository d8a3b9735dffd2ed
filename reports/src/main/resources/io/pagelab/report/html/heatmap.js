// Draws each HeatMap: shaded tiles that show their value if they have the room.
const HEAT_ROW_HEIGHT = 30;
const HEAT_AXES_HEIGHT = 70;
const HEAT_LEAST_HEIGHT = 170;
const MARK_DASHES = [[], [4, 3], [1, 2]];
const heatText = numberFormat({ maximumSignificantDigits: 3, notation: 'compact' });
const lightness = depth => Math.round(96 - 68 * depth);
const heatColour = depth => `hsl(203, 75%, ${lightness(depth)}%)`;

// From 0 to 1. The root spreads the small values, among which the best is sought.
function heatScale(tiles) {
  const values = tiles.map(tile => tile.value);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return { least, most, depthOf: value => Math.sqrt((value - least) / (most - least || 1)) };
}

function heatShapes(tile, depth, dashes, [x, y], [width, height]) {
  const shape = { x: x - width / 2 + 1, y: y - height / 2 + 1, width: width - 2, height: height - 2 };
  const ink = lightness(depth) <= 40 ? '#fff' : '#000';
  const text = heatText(tile.value);
  const shapes = [{ type: 'rect', shape, style: { fill: heatColour(depth) } }];
  if (tile.struck) {
    const corners = { x1: shape.x, y1: shape.y + shape.height, x2: shape.x + shape.width, y2: shape.y };
    shapes.push({ type: 'line', shape: corners, style: { stroke: ink, opacity: 0.45 } });
  }
  if (tile.mark) {
    const frame = { x: shape.x + 2, y: shape.y + 2, width: shape.width - 4, height: shape.height - 4 };
    shapes.push({ type: 'rect', shape: frame, style: { fill: 'none', stroke: ink, lineWidth: 2, lineDash: dashes } });
  }
  if (6.5 * text.length < width) {
    shapes.push({ type: 'text', style: { x, y, text, fill: ink, fontSize: 11, align: 'center', verticalAlign: 'middle' } });
  }
  return shapes;
}

drawAll('heatmap', ({ columns, rows, tiles, struckMeans }) => {
  const { least, most, depthOf } = heatScale(tiles);
  const marks = tiles.map(tile => tile.mark).filter(Boolean);
  const dashesOf = mark => MARK_DASHES[marks.indexOf(mark) % MARK_DASHES.length];
  const swatch = { d: 'M5 1H27V9H5Z' };
  const axis = ({ title, labels }) => ({
    ...titled(title),
    type: 'category',
    data: labels.map(label => label.text),
    axisLabel: { ...AXIS_TEXT, hideOverlap: true, formatter: label => shortened(label, 9) },
    axisTick: { show: false },
  });
  return {
    height: Math.max(HEAT_LEAST_HEIGHT, rows.labels.length * HEAT_ROW_HEIGHT + HEAT_AXES_HEIGHT),
    legend: [
      ...[...new Set(tiles.length > 0 ? [least, most] : [])]
        .map(value => legendEntry(heatText(value), { ...swatch, fill: heatColour(depthOf(value)) })),
      ...tiles.some(tile => tile.struck) ? [legendEntry(struckMeans, { d: 'M5 9L27 1', stroke: QUIET })] : [],
      ...marks.map(mark => legendEntry(mark,
        { ...swatch, fill: 'none', stroke: INK, 'stroke-width': 2, 'stroke-dasharray': dashesOf(mark).join(' ') })),
    ],
    option: {
      grid: { ...GRID, left: 30 },
      tooltip: {
        confine: true,
        formatter({ dataIndex }) {
          const { column, row, text, struck, mark } = tiles[dataIndex];
          const place = `${columns.title}: ${columns.labels[column].text}; ${rows.title}: ${rows.labels[row].text}`;
          return tooltipOf(place, [text, struck ? struckMeans : '', mark]);
        },
      },
      xAxis: axis(columns),
      yAxis: { ...axis(rows), nameGap: 16 + 7 * Math.min(9, Math.max(0, ...rows.labels.map(label => label.text.length))) },
      series: {
        type: 'custom',
        progressive: 0,
        data: tiles.map(tile => [tile.column, tile.row]),
        renderItem({ dataIndex }, api) {
          const tile = tiles[dataIndex];
          const centre = api.coord([tile.column, tile.row]);
          return { type: 'group', children: heatShapes(tile, depthOf(tile.value), dashesOf(tile.mark), centre, api.size([1, 1])) };
        },
      },
    },
  };
});
