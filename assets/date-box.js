// A browser writes its own date box in its own language's order, which may put the month first.

window.DateBox = {
  written(isoDate) {
    const [year, month, day] = isoDate.split("-");
    const text = day ? `${day}/${month}/${year}` : isoDate;
    return text.replace(/\d/g, (digit) => Words.number(Number(digit)));
  },

  /** Anything else goes on as it was typed, and the server says what is wrong with it. */
  read(text) {
    const latin = text.trim().replace(/[০-৯]/g, (digit) => digit.charCodeAt(0) - 0x9e6);
    const [, day, month, year] = latin.match(/^(\d\d?)[/.-](\d\d?)[/.-](\d{4})$/) ?? [];
    return year ? `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}` : latin;
  },

  /** A box to type in, and the browser's calendar with its own text hidden. */
  inputs(isoDate, placeholder, changed) {
    const box = Words.element("input", { type: "text", value: this.written(isoDate), placeholder, autocomplete: "off" });
    const calendar = Words.element("input", { type: "date", value: isoDate, tabIndex: -1 });
    box.addEventListener("change", () => changed(this.read(box.value)));
    calendar.addEventListener("click", () => calendar.showPicker?.());
    calendar.addEventListener("change", () => {
      box.value = this.written(calendar.value);
      changed(calendar.value);
    });
    return [box, calendar];
  },
};
