// Tells the server what is pasted into the table whose key is `data`, and at which cell.

export default function ({ data, setTriggerValue }) {
  function report(event) {
    // The table is a canvas, but it keeps the focus on a hidden copy of the selected cell.
    const cell = document.activeElement;
    const place = cell?.dataset.testid?.match(/^glide-cell-(\d+)-(\d+)$/);
    if (place && cell.closest(`.st-key-${CSS.escape(data)}`)) {
      const text = event.clipboardData.getData("text/plain");
      setTriggerValue("paste", { text, column: Number(place[1]), row: Number(place[2]) });
    }
  }
  // This function runs again whenever `data` changes, without the last one being cleaned up.
  window.removeEventListener("paste", window.ocsgPasteWatcher, true);
  window.ocsgPasteWatcher = report;
  window.addEventListener("paste", report, true);
  return () => window.removeEventListener("paste", report, true);
}
