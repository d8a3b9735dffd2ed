// Draws each element that has a data-chart attribute. Names reach the page only as text nodes, never as markup.
(() => {
  'use strict';

  // Okabe and Ito's colours. A line also has a marker of its own, so that colour is never needed.
  const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#222222', '#e69f00', '#56b4e9'];
  const MARKERS = [
    'M0 5A5 5 0 1 1 10 5A5 5 0 1 1 0 5Z',
    'M0 0H10V10H0Z',
    'M5 0L10 10H0Z',
    'M5 0L10 5L5 10L0 5Z',
    'M0 0H10L5 10Z',
    'M3.5 0H6.5V3.5H10V6.5H6.5V10H3.5V6.5H0V3.5H3.5Z',
    'M2 0L5 3L8 0L10 2L7 5L10 8L8 10L5 7L2 10L0 8L3 5L0 2Z',
    'M0 0L10 5L0 10Z',
  ];
  const AXIS_TEXT = { color: '#444c56', fontSize: 12 };
  // It ends just above the data, where ECharts would go on to the next power of ten.
  const LOG_AXIS = {
    type: 'log',
    max: data => Number((1.3 * data.max).toPrecision(2)),
    axisLabel: { ...AXIS_TEXT, showMaxLabel: false },
  };

  const colourOf = line => COLOURS[line.look % COLOURS.length];
  const markerOf = line => MARKERS[line.look % MARKERS.length];

  function element(name, className, ...children) {
    const node = Object.assign(document.createElement(name), { className });
    node.append(...children);
    return node;
  }

  function svgElement(name, attributes, ...children) {
    const node = document.createElementNS('http://www.w3.org/2000/svg', name);
    Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
    node.append(...children);
    return node;
  }

  function legendEntry(line) {
    const dashes = line.reference ? '4 3' : 'none';
    return element('li', '',
      svgElement('svg', { width: 32, height: 10, 'aria-hidden': true },
        svgElement('path', { d: 'M0 5H32', stroke: colourOf(line), 'stroke-width': 2, 'stroke-dasharray': dashes }),
        svgElement('path', { d: markerOf(line), fill: colourOf(line), transform: 'translate(11)' })),
      line.name);
  }

  function tooltip(chart, position) {
    const rows = chart.lines.flatMap(line => line.points
      .filter(point => point.position === position)
      .map(point => element('div', '', `${line.name}: ${point.text}`)));
    const heading = element('strong', '', `${chart.xTitle}: ${chart.positions[position]}`);
    return element('div', 'tooltip', heading, ...rows);
  }

  function lineSeries(line) {
    return {
      type: 'line',
      data: line.points.map(point => [point.position, point.value]),
      color: colourOf(line),
      symbol: `path://${markerOf(line)}`,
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
        const style = { stroke: colourOf(line), fill: null, lineWidth: 1, lineCap: 'square' };
        return { type: 'polyline', shape: { points }, style };
      },
    };
  }

  for (const box of document.querySelectorAll('[data-kind=lines]')) {
    const chart = JSON.parse(box.dataset.chart);
    box.after(element('ul', 'legend', ...chart.lines.map(legendEntry)));
    const drawing = echarts.init(box, null, { renderer: 'svg' });
    drawing.setOption({
      animation: false,
      grid: { left: 4, right: 8, top: 14, bottom: 26, containLabel: true },
      tooltip: { trigger: 'axis', confine: true, formatter: ([first]) => tooltip(chart, first.value[0]) },
      xAxis: {
        type: 'category',
        data: chart.positions,
        name: chart.xTitle,
        nameLocation: 'middle',
        nameGap: 26,
        nameTextStyle: AXIS_TEXT,
        axisLabel: AXIS_TEXT,
        axisTick: { alignWithLabel: true },
      },
      yAxis: chart.logarithmic ? LOG_AXIS : { type: 'value', axisLabel: AXIS_TEXT },
      series: [...chart.lines.map(lineSeries), ...chart.lines.map(whiskerSeries)],
    });
    const fit = () => {
      drawing.resize();
      box.querySelector('svg').setAttribute('viewBox', `0 0 ${drawing.getWidth()} ${drawing.getHeight()}`);
    };
    fit();
    new ResizeObserver(fit).observe(box);
  }
})();
