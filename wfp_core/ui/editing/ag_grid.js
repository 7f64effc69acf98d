// AG Grid's onGridReady. The grid reports every cell edited since its sitting began, so that none can be lost on the
// way. Pastes, deletions and undo are requests: Python answers each with a new sitting, or with a question.
function (ready) {
  const api = ready.api;
  let sheet, edits, request, requests = 0, tabbedFrom = null;

  const isPlain = text => /^-?\d+(\.\d+)?$/.test(text);
  const withSeparators = text => isPlain(text) ? text.replace(/\d+/, whole => whole.replace(/\B(?=(\d{3})+$)/g, ",")) : text;
  const faultOf = cell => sheet.faults[`${cell.data.id} ${cell.colDef.field}`];
  const isSpare = node => node.data.id >= sheet.size && !edits[node.data.id];
  const isEditing = () => api.getEditingCells().length > 0;
  const fields = () => api.getAllDisplayedColumns().map(column => column.getColId()).filter(id => /^c\d/.test(id));
  const report = () => api.dispatchEvent({type: "report", sent: {sitting: sheet.sitting, edits, request}});

  function ask(what) {
    request = {...what, number: `${Date.now()} ${++requests}`};
    api.setGridOption("loading", true);
    report();
  }

  function define(column) {
    const definition = {
      field: column.field, headerName: column.label, headerTooltip: column.help, editable: !column.isFixed,
      pinned: column.isFixed, suppressMovable: true, wrapHeaderText: true, autoHeaderHeight: true, flex: 1,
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

  function receive(next) {
    const isNewSitting = next.sitting !== sheet?.sitting;
    const focus = api.getFocusedCell();
    const hasNewColumns = JSON.stringify(next.columns) !== JSON.stringify(sheet?.columns);
    sheet = next;
    if (hasNewColumns) {
      const numbers = {colId: "row", headerName: "Row", valueGetter: cell => cell.data.id + 2, width: 72, pinned: true, cellClass: "row-number", suppressNavigable: true};
      api.setGridOption("columnDefs", [...(sheet.hasFixedRows ? [] : [numbers]), ...sheet.columns.map(define)]);
    }
    if (isNewSitting) {
      edits = {};
      api.deselectAll();
      api.setGridOption("rowData", JSON.parse(sheet.rows));
    }
    if (request && (isNewSitting || sheet.answered === request.number)) {
      request = null;
      api.setGridOption("loading", false);
      if (focus) api.setFocusedCell(focus.rowIndex, focus.column.getColId());
    }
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
    if (request) {
      // Keys typed now would land in rows that are about to be replaced.
    } else if (!focus || event.target.closest(".ag-popup, .ag-header")) {
      return;
    } else if (key === "enter") {
      goDown(focus);
    } else if (withControl && (key === "z" || key === "y") && !isEditing()) {
      ask({kind: key === "y" || event.shiftKey ? "redo" : "undo"});
    } else if (key === "delete" && selected.length && !isEditing()) {
      ask({kind: "delete", rows: selected.map(row => row.id)});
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
    if (request || !focus || event.target.closest(".ag-popup") || (isEditing() && isOneCell)) return;
    event.preventDefault();
    api.stopEditing(true);
    const below = text.split("\n").map((_, step) => api.getDisplayedRowAtIndex(focus.rowIndex + step)?.data.id);
    const first = Math.max(fields().indexOf(focus.column.getColId()), 0);
    ask({kind: "paste", text, rows: below.filter(id => id !== undefined), fields: fields().slice(first)});
  }

  function onCopy(event) {
    const focus = api.getFocusedCell(), rows = [];
    if (!focus || isEditing()) return;
    api.forEachNodeAfterFilterAndSort(node => node.isSelected() && !isSpare(node) && rows.push(node.data));
    const written = cell => cell === true ? "yes" : cell === false ? "no" : cell ?? "";
    const cells = rows.length ? rows.map(row => fields().map(field => written(row[field])))
      : [[written(api.getDisplayedRowAtIndex(focus.rowIndex).data[focus.column.getColId()])]];
    event.clipboardData.setData("text/plain", cells.map(line => line.join("\t")).join("\n"));
    event.preventDefault();
  }

  // Known names are suggested, but any can be typed. One that is not known is then marked.
  function suggest(event) {
    const names = sheet.columns.find(column => column.field === event.colDef.field).names;
    const list = document.getElementById("names") ?? document.body.appendChild(Object.assign(document.createElement("datalist"), {id: "names"}));
    list.replaceChildren(...names.map(name => new Option(name)));
    document.querySelector(".ag-cell-inline-editing input")?.setAttribute("list", "names");
  }

  api.setGridOption("postSortRows", sorted => sorted.nodes.sort((a, b) => isSpare(a) - isSpare(b)));
  api.addEventListener("cellEditingStarted", suggest);
  api.addEventListener("cellValueChanged", event => {
    (edits[event.data.id] ??= {})[event.colDef.field] = event.newValue ?? "";
    report();
  });
  document.addEventListener("mousedown", () => { tabbedFrom = null; }, true);
  document.addEventListener("keydown", onKey, true);
  document.addEventListener("paste", onPaste, true);
  document.addEventListener("copy", onCopy, true);
  window.addEventListener("message", event => {
    if (event.source === window.parent && event.data.type === "streamlit:render") receive(JSON.parse(event.data.args.gridOptions.context));
  });
  receive(JSON.parse(ready.context));
}
