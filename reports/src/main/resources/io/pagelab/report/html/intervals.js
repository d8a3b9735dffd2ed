// Draws each Intervals: a forest plot, with each name above its interval so that a phone has room for both.

const ROW_HEIGHT = 38;
const AXIS_HEIGHT = 24;
const LETTER_WIDTH = 7;
// For half of a tick's number at either end, which would otherwise lose its minus.
const TICK_ROOM = 20;
// The signs are those of the findings, for readers who do not see colours.
const TONES = {
  GOOD: { colour: 'var(--good)', sign: '\u2713 ' },
  NEUTRAL: { colour: QUIET, sign: '' },
  DOUBTFUL: { colour: 'var(--doubtful)', sign: '! ' },
  BAD: { colour: 'var(--bad)', sign: '\u2717 ' },
};

// Holds 0, every estimate and every limit. A bound may widen it only so far, lest one flatten all the others.
function intervalRange(entries) {
  const rangeOf = numbers => numbers.filter(Number.isFinite)
    .reduce(([low, high], number) => [Math.min(low, number), Math.max(high, number)], [0, 0]);
  const [least, most] = rangeOf(entries.flatMap(entry => [entry.value, entry.limit]));
  const [low, high] = rangeOf([least, most, ...entries.flatMap(entry => [entry.low, entry.high])]);
  const span = most - least || high - low || 1;
  return [Math.max(low, least - 2 * span) - span / 10, Math.min(high, most + 2 * span) + span / 10];
}

function entryLabels(entry, area, y) {
  const { colour, sign } = TONES[entry.tone];
  const letters = Math.floor((area.width + 2 * TICK_ROOM) / LETTER_WIDTH);
  const text = entry.name.length + entry.text.length + 3 <= letters ? entry.text : '';
  const style = { y, fill: colour, fontSize: 12, verticalAlign: 'middle', stroke: PAPER, lineWidth: 5 };
  return [
    { type: 'text', style: { ...style, x: 0, text: sign + shortened(entry.name, letters - text.length - 3) } },
    { type: 'text', style: { ...style, x: area.x + area.width + TICK_ROOM, align: 'right', text } },
  ];
}

function entryShapes(entry, [min, max], xOf, y) {
  const colour = TONES[entry.tone].colour;
  const clipped = value => xOf(Math.min(max, Math.max(min, value)));
  const stroke = (points, style) =>
    ({ type: 'polyline', shape: { points }, style: { stroke: colour, fill: null, lineWidth: 2, ...style } });
  const end = (value, inward) => {
    const x = clipped(value);
    const back = value < min || value > max ? x + 6 * inward : x;
    return stroke([[back, y - 4], [x, y], [back, y + 4]]);
  };
  const shapes = [];
  if (Number.isFinite(entry.limit)) {
    shapes.push(stroke([[xOf(entry.limit), y - 8], [xOf(entry.limit), y + 8]], { stroke: INK, lineDash: [2, 2] }));
  }
  if (entry.low <= entry.high) {
    shapes.push(stroke([[clipped(entry.low), y], [clipped(entry.high), y]]), end(entry.low, 1), end(entry.high, -1));
  }
  if (!Number.isNaN(entry.value)) {
    shapes.push({ type: 'circle', shape: { cx: clipped(entry.value), cy: y, r: 4 }, style: { fill: colour } });
  }
  return shapes;
}

drawAll('intervals', ({ entries }) => {
  const range = intervalRange(entries);
  const axisLabel = { ...AXIS_TEXT, formatter: tickText, hideOverlap: true, showMinLabel: false, showMaxLabel: false };
  const axis = { type: 'value', min: range[0], max: range[1], axisLabel, axisTick: { show: false } };
  const ink = { stroke: TONES.NEUTRAL.colour, 'stroke-width': 2, fill: 'none' };
  const legend = [
    [true, 'estimate and its bounds', { ...ink, d: 'M1 1V9M1 5H31M31 1V9' }, { ...markerShape(0), fill: ink.stroke }],
    [entries.some(entry => Number.isFinite(entry.limit)), 'limit', { ...ink, d: 'M28 0V10', 'stroke-dasharray': '2 2' }],
    [entries.some(entry => entry.low < range[0] || entry.high > range[1]), 'goes on beyond the chart',
      { ...ink, d: 'M1 5H30M24 1L30 5L24 9' }],
  ];
  return {
    height: entries.length * ROW_HEIGHT + 2 * AXIS_HEIGHT,
    legend: legend.filter(([isUsed]) => isUsed).map(([, ...entry]) => legendEntry(...entry)),
    option: {
      grid: { left: TICK_ROOM, right: TICK_ROOM, top: AXIS_HEIGHT, bottom: AXIS_HEIGHT },
      tooltip: {
        trigger: 'axis',
        confine: true,
        axisPointer: { axis: 'y', type: 'shadow' },
        formatter: ([{ dataIndex }]) => tooltipOf(entries[dataIndex].name, [entries[dataIndex].text]),
      },
      xAxis: [{ ...axis, position: 'top' }, { ...axis, position: 'bottom', splitLine: { show: false } }],
      // Its own line is the line at 0.
      yAxis: {
        type: 'category',
        inverse: true,
        data: entries.map((_, row) => row),
        axisLabel: { show: false },
        axisTick: { show: false },
      },
      series: {
        type: 'custom',
        progressive: 0,
        z: 5,
        data: entries.map((_, row) => [0, row]),
        encode: { x: 0, y: 1 },
        renderItem({ dataIndex, coordSys }, api) {
          const [, y] = api.coord([0, dataIndex]);
          const xOf = value => api.coord([value, dataIndex])[0];
          const entry = entries[dataIndex];
          const children = [...entryLabels(entry, coordSys, y - 9), ...entryShapes(entry, range, xOf, y + 8)];
          return { type: 'group', children };
        },
      },
    },
  };
});
