// Shows the gallery's patches of the chosen class. The choice lives in the address, as #class=3.
const filter = document.getElementById("class-filter");
function show() {
  for (const figure of document.querySelectorAll(".gallery figure")) {
    figure.hidden = filter.value !== "" && !figure.dataset.classes.split(" ").includes(filter.value);
  }
}
if (filter) {
  filter.value = new URLSearchParams(location.hash.slice(1)).get("class") ?? "";
  filter.addEventListener("change", () => {
    location.hash = filter.value === "" ? "all" : "class=" + filter.value;
    show();
  });
  show();
}
