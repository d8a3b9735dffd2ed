// Draws each Chart: lines with whiskers over a few positions.

// It ends just above the data, where ECharts would go on to the next power of ten.
const LOG_AXIS = {
  type: 'log',
  max: data => Number((1.3 * data.max).toPrecision(2)),
  axisLabel: { ...AXIS_TEXT, showMaxLabel: false },
};

function positionTooltip(chart, position) {
  const rows = chart.lines.flatMap(line => line.points
    .filter(point => point.position === position)
    .map(point => `${line.name}: ${point.text}`));
  return tooltipOf(`${chart.xTitle}: ${chart.positions[position].text}`, rows);
}

function lineSeries(line) {
  return {
    type: 'line',
    data: line.points.map(point => [point.position, point.value]),
    color: colourOf(line.look),
    symbol: `path://${markerOf(line.look)}`,
    symbolSize: 9,
    showAllSymbol: true,
    z: line.reference ? 3 : 4,
    lineStyle: { width: 2, type: line.reference ? [5, 4] : 'solid' },
  };
}

function whiskerSeries(line) {
  return {
    type: 'custom',
    silent: true,
    data: line.points.filter(point => point.high > point.low).map(point => [point.position, point.low, point.high]),
    encode: { x: 0, y: [1, 2] },
    renderItem(_, api) {
      const [x, low] = api.coord([api.value(0), api.value(1)]);
      const [, high] = api.coord([api.value(0), api.value(2)]);
      const points = [[x - 4, low], [x + 4, low], [x, low], [x, high], [x - 4, high], [x + 4, high]];
      const style = { stroke: colourOf(line.look), fill: null, lineWidth: 1, lineCap: 'square' };
      return { type: 'polyline', shape: { points }, style };
    },
  };
}

drawAll('chart', chart => ({
  legend: chart.lines.map(line => legendEntry(line.name, strokeShape(line.look, line.reference), markerShape(line.look))),
  option: {
    tooltip: { trigger: 'axis', confine: true, formatter: ([first]) => positionTooltip(chart, first.value[0]) },
    xAxis: {
      type: 'category',
      data: chart.positions.map(position => position.text),
      ...titled(chart.xTitle),
      axisLabel: AXIS_TEXT,
      axisTick: { alignWithLabel: true },
    },
    yAxis: chart.logarithmic ? LOG_AXIS : { type: 'value', axisLabel: { ...AXIS_TEXT, formatter: tickText } },
    series: [...chart.lines.map(lineSeries), ...chart.lines.map(whiskerSeries)],
  },
}));
