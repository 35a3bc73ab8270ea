// MathJax's settings. Its menu would fetch scripts that the site does not carry.
window.MathJax = {
  chtml: { matchFontHeight: false, scale: 1.08 }, // a formula in a closed fold cannot be measured
  options: { enableMenu: false },
};
