// ESLint reads nothing above its working folder, so `npm run lint` starts it in the crate's.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["browser/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["src/page/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      // Names come from users' files, so nothing may parse text as markup.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
];
