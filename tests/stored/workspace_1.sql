BEGIN TRANSACTION;
CREATE TABLE work (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        owner TEXT NOT NULL,
        shelf TEXT NOT NULL CHECK (shelf IN ('current', 'undo', 'redo', 'saved')),
        name TEXT NOT NULL,
        body TEXT NOT NULL
    );
INSERT INTO "work" VALUES(1,'local','saved','With a forecast','{"case": {"format": 1, "name": "Synthetic benches", "periods": ["Jan", "Feb", "Mar"], "firm_demand": [120], "unit_cost": 10, "setup_cost": 300, "holding_cost": [1, 1, 1.5], "service_level": 0.7, "initial_stock": 100, "holding_basis": "all", "receipts": [30, 0, 0], "lead_time": 1, "capacity": 400, "min_lot": 50, "lot_multiple": 10, "scenarios": [{"name": "Base", "probability": 0.75, "demand": [110, 130]}, {"name": "High", "probability": 0.25, "demand": [140, 190]}]}, "model": {"format": 1, "centre": [4.574857875079874, 4.574857875079874, 4.574857875079874], "spread": [0.24622067706923975, 0.24622067706923975, 0.24622067706923975], "correlation": 0.5, "swings": [], "power": 0, "freedom": null, "order_size": null, "order_variability": 0.0, "decimals": 0, "scale": [1.0, 1.0, 1.0], "description": "Synthetic demand with a level of 100 and a variability of 25%.", "warnings": []}, "calibrate": false, "draft": null}');
INSERT INTO "work" VALUES(2,'local','undo','Synthetic benches','{"case": {"format": 1, "name": "Synthetic benches", "periods": ["Jan", "Feb", "Mar"], "firm_demand": [120], "unit_cost": 10, "setup_cost": 500, "holding_cost": [1, 1, 1.5], "service_level": 0.7, "initial_stock": 100, "holding_basis": "all", "receipts": [30, 0, 0], "lead_time": 1, "capacity": 400, "min_lot": 50, "lot_multiple": 10, "scenarios": [{"name": "Base", "probability": 0.75, "demand": [110, 130]}, {"name": "High", "probability": 0.25, "demand": [140, 190]}]}, "model": null, "calibrate": true, "draft": null}');
INSERT INTO "work" VALUES(3,'local','current','Synthetic benches','{"case": {"format": 1, "name": "Synthetic benches", "periods": ["Jan", "Feb", "Mar"], "firm_demand": [120], "unit_cost": 10, "setup_cost": 300, "holding_cost": [1, 1, 1.5], "service_level": 0.7, "initial_stock": 100, "holding_basis": "all", "receipts": [30, 0, 0], "lead_time": 1, "capacity": 400, "min_lot": 50, "lot_multiple": 10, "scenarios": [{"name": "Base", "probability": 0.75, "demand": [110, 130]}, {"name": "High", "probability": 0.25, "demand": [140, 190]}]}, "model": null, "calibrate": true, "draft": {"periods": {"id": ["p0", "p1", "p2"], "period": ["Jan", "Feb", "Mar"], "firm_demand": [120.0, null, null], "unit_cost": [10.0, 10.0, 10.0], "setup_cost": [300.0, 300.0, 300.0], "holding_cost": [1.0, 1.0, 1.5], "receipts": [30.0, 0.0, 0.0], "capacity": [400.0, 400.0, 400.0]}, "scenarios": {"name": ["Base", "High"], "percent": [75.0, 25.0], "p0": [120.0, 120.0], "p1": [110.0, 140.0], "p2": [130.0, 190.0]}}}');
CREATE INDEX work_by_owner ON work (owner, shelf, name);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('work',3);
COMMIT;
PRAGMA user_version = 1;
