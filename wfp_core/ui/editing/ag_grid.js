// AG Grid's onGridReady. Each edit goes to the page's outbox, with its rows as they were on screen. The grid takes a new
// sheet from Python only once that sheet holds every edit made here, so it never takes back what was typed.
function (ready) {
  const SPARE_ROWS = 200;
  const api = ready.api;
  let sheet, offered, outbox, tabbedFrom = null, isAhead = false;

  const isPlain = text => /^-?\d+(\.\d+)?$/.test(text);
  const withSeparators = text => isPlain(text) ? text.replace(/\d+/, whole => whole.replace(/\B(?=(\d{3})+$)/g, ",")) : text;
  const written = cell => cell === true ? "yes" : cell === false ? "no" : cell ?? "";
  const faultOf = cell => sheet.faults[`${cell.data.id} ${cell.colDef.field}`];
  const isEditing = () => api.getEditingCells().length > 0;
  const fields = () => sheet.columns.map((_, at) => `c${at}`);
  const cellsOf = row => fields().map(field => written(row[field]));
  const nameOf = row => JSON.stringify([row.isSpare, ...cellsOf(row).filter((_, at) => sheet.columns[at].isNaming)]);

  function send(kind, rows = [], field = "c0", text = "") {
    const seen = rows.map(row => ({position: row.id, cells: row.isSpare ? null : cellsOf(row)}));
    const {scenario, revision, view} = sheet;
    isAhead = true;
    outbox.add(JSON.stringify({scenario, revision, view, kind, rows: seen, column: +field.slice(1), text}));
  }

  // AG Grid calls this at once, but raises its events a moment later, by when a button may have been clicked.
  function enter({data: row, colDef: {field}, newValue}) {
    const value = newValue ?? "", hasText = typeof value === "string" && value.trim() !== "";
    if (written(value) === written(row[field]) || (row.isSpare && !hasText)) return false;
    send("type", [row], field, written(value));
    Object.assign(row, {[field]: value, isSpare: false});
    return true;
  }

  function define(column, at) {
    const isFixed = sheet.hasFixedRows && column.isNaming;
    const definition = {
      field: `c${at}`, headerName: column.label, headerTooltip: column.help, editable: !isFixed, valueSetter: enter,
      pinned: isFixed, suppressMovable: true, wrapHeaderText: true, autoHeaderHeight: true, flex: 1,
      minWidth: column.width, cellDataType: column.kind === "flag" ? "boolean" : false, filter: column.kind !== "flag",
      tooltipValueGetter: cell => faultOf(cell)?.text,
      cellClassRules: {
        "has-error": cell => faultOf(cell)?.severity === "error",
        "has-warning": cell => faultOf(cell)?.severity === "warning",
      },
    };
    if (column.kind !== "number") return definition;
    return {
      ...definition, cellStyle: {textAlign: "right"}, valueFormatter: cell => withSeparators(cell.value ?? ""),
      comparator: (a, b) => (isPlain(a) ? +a : -1e300) - (isPlain(b) ? +b : -1e300),
    };
  }

  function rowsOfSheet() {
    const spare = Array(sheet.hasFixedRows ? 0 : SPARE_ROWS).fill(null);
    const shown = (column, text) => text === undefined ? column.blank : column.kind === "flag" ? text === "yes" : text;
    return [...sheet.rows, ...spare].map((cells, id) => ({
      id, isSpare: !cells, ...Object.fromEntries(sheet.columns.map((column, at) => [`c${at}`, shown(column, cells?.[at])])),
    }));
  }

  // Rows stay where they are, even in a sorted grid, unless some were added, deleted or renamed elsewhere. The focus
  // then moves with its row, so that the next key cannot land in another.
  function showRows() {
    const rows = rowsOfSheet(), nodes = rows.map(row => api.getRowNode(String(row.id)));
    const hasRoom = sheet.hasFixedRows ? !api.getRowNode(String(rows.length)) : nodes[sheet.rows.length + SPARE_ROWS / 2];
    if (hasRoom && rows.every((row, id) => nodes[id] ? nameOf(nodes[id].data) === nameOf(row) : row.isSpare)) {
      rows.forEach((row, id) => nodes[id] && Object.assign(nodes[id].data, row));
      return;
    }
    const focus = api.getFocusedCell(), focused = focus && api.getDisplayedRowAtIndex(focus.rowIndex)?.data;
    api.deselectAll();
    api.setGridOption("rowData", rows);
    if (!focused || !document.hasFocus() || document.activeElement.closest(".ag-popup")) return;
    const name = nameOf(focused), distance = row => Math.abs(row.id - focused.id);
    const [same] = rows.filter(row => nameOf(row) === name).sort((a, b) => distance(a) - distance(b));
    const index = (same && api.getRowNode(String(same.id)).rowIndex) ?? focus.rowIndex;
    if (index !== focus.rowIndex) api.ensureIndexVisible(index);
    api.setFocusedCell(index, focus.column.getColId());
  }

  function takeSheet() {
    const isBehind = sheet && (outbox.isSending() || offered.revision < outbox.revisionOf(offered.scenario));
    if (isBehind || isEditing() || (offered === sheet && !isAhead)) return;
    const layout = each => JSON.stringify(each?.columns.map(({names, width, ...rest}) => rest));
    const hasNewColumns = layout(offered) !== layout(sheet);
    sheet = offered;
    isAhead = false;
    if (hasNewColumns) {
      const numbers = {colId: "row", headerName: "Row", valueGetter: cell => cell.data.id + 2, width: 72, pinned: true, cellClass: "row-number", suppressNavigable: true};
      api.setGridOption("columnDefs", [...(sheet.hasFixedRows ? [] : [numbers]), ...sheet.columns.map(define)]);
    }
    showRows();
    api.refreshCells();
  }

  // As in Excel, Enter goes down from the column in which a run of Tabs began.
  function goDown(focus) {
    api.stopEditing();
    const row = Math.min(focus.rowIndex + 1, api.getDisplayedRowCount() - 1), column = tabbedFrom ?? focus.column.getColId();
    tabbedFrom = null;
    api.ensureIndexVisible(row);
    api.ensureColumnVisible(column);
    api.setFocusedCell(row, column);
  }

  function onKey(event) {
    const focus = api.getFocusedCell(), key = event.key.toLowerCase(), withControl = event.ctrlKey || event.metaKey;
    const selected = api.getSelectedRows();
    if (!focus || event.target.closest(".ag-popup, .ag-header")) {
      return;
    } else if (key === "enter") {
      goDown(focus);
    } else if (withControl && (key === "z" || key === "y") && !isEditing()) {
      send(key === "y" || event.shiftKey ? "redo" : "undo");
    } else if (key === "delete" && selected.length && !isEditing()) {
      send("delete", selected);
      api.applyTransaction({remove: selected});
    } else {
      if (key === "tab") tabbedFrom ??= focus.column.getColId();
      if (key.startsWith("arrow") && !isEditing()) tabbedFrom = null;
      return;
    }
    event.preventDefault();
    event.stopPropagation();
  }

  function onPaste(event) {
    const text = event.clipboardData.getData("text/plain"), focus = api.getFocusedCell();
    const isOneCell = !/[\t\n]/.test(text.trim());
    if (!focus || event.target.closest(".ag-popup") || (isEditing() && isOneCell)) return;
    event.preventDefault();
    api.stopEditing(true);
    const below = text.split("\n").map((_, step) => api.getDisplayedRowAtIndex(focus.rowIndex + step)).filter(Boolean);
    const field = fields().includes(focus.column.getColId()) ? focus.column.getColId() : "c0";
    if (isOneCell && !/^[\t\n"]/.test(text) && focus.column.isCellEditable(below[0]) && typeof below[0].data[field] === "string") {
      below[0].setDataValue(field, text.trim());
    } else {
      send("paste", below.map(node => node.data), field, text);
    }
  }

  function onCopy(event) {
    const focus = api.getFocusedCell(), rows = [];
    if (!focus || isEditing()) return;
    api.forEachNodeAfterFilterAndSort(node => node.isSelected() && !node.data.isSpare && rows.push(node.data));
    const cells = rows.length ? rows.map(cellsOf)
      : [[written(api.getDisplayedRowAtIndex(focus.rowIndex).data[focus.column.getColId()])]];
    event.clipboardData.setData("text/plain", cells.map(line => line.join("\t")).join("\n"));
    event.preventDefault();
  }

  // Known names are suggested, but any can be typed. One that is not known is then marked.
  function suggest(event) {
    const names = sheet.columns[event.colDef.field.slice(1)].names;
    const list = document.getElementById("names") ?? document.body.appendChild(Object.assign(document.createElement("datalist"), {id: "names"}));
    list.replaceChildren(...names.map(name => new Option(name)));
    document.querySelector(".ag-cell-inline-editing input")?.setAttribute("list", "names");
  }

  function start() {
    outbox = window.parent.plannerOutbox;
    if (!outbox) return setTimeout(start, 50);
    api.setGridOption("postSortRows", sorted => sorted.nodes.sort((a, b) => a.data.isSpare - b.data.isSpare));
    api.addEventListener("cellEditingStarted", suggest);
    api.addEventListener("cellEditingStopped", takeSheet);
    document.addEventListener("mousedown", () => { tabbedFrom = null; }, true);
    document.addEventListener("keydown", onKey, true);
    document.addEventListener("paste", onPaste, true);
    document.addEventListener("copy", onCopy, true);
    window.parent.addEventListener("outbox answered", takeSheet);
    window.addEventListener("pagehide", () => window.parent.removeEventListener("outbox answered", takeSheet));
    takeSheet();
  }

  window.addEventListener("message", event => {
    if (event.source !== window.parent || event.data.type !== "streamlit:render") return;
    offered = JSON.parse(event.data.args.gridOptions.context);
    if (outbox) takeSheet();
  });
  offered = JSON.parse(api.getGridOption("context"));
  start();
}
