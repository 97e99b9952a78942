// The tabs of a package's page, in the order shown.
import type { Tab } from "./tab.ts";
import { apiTab } from "./tabs/api.tsx";
import { changelogTab } from "./tabs/changelog.tsx";
import { checksTab } from "./tabs/checks.tsx";
import { dependenciesTab } from "./tabs/dependencies.tsx";
import { dependentsTab } from "./tabs/dependents.tsx";
import { downloadsTab } from "./tabs/downloads.tsx";
import { filesTab } from "./tabs/files.tsx";
import { overviewTab } from "./tabs/overview.tsx";
import { sizeTab } from "./tabs/size.tsx";
import { versionsTab } from "./tabs/versions.tsx";

export const TABS: readonly Tab[] = [
  overviewTab, // The default.
  sizeTab,
  checksTab,
  apiTab,
  versionsTab,
  dependenciesTab,
  dependentsTab,
  downloadsTab,
  filesTab,
  changelogTab,
];
