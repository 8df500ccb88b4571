from windwright_studio.app import main

raise SystemExit(main())
