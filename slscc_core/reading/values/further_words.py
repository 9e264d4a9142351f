"""The commonest headings in further languages, written as in the lexicon but with their accents.

They only save questions: a table's structure is read without them.
"""

FURTHER_UNITS = {
    "year": "год|года|г|рік|yıl|tahun|vuosi|年|年度|년",
    "month": "ay|месяц|місяць|měsíc|kuukausi|bulan|tháng|thg|月|月份|월",
    "week": "неделя|тиждень|hafta|týden|viikko|周|週",
    "day": "日|일",
}
FURTHER_TIMES = {
    "day": r"günlük|dzienn\w+|*[天日]\w*",
    "week": r"hafta(lık)?|tydzień|tygodni\w*|*[周週]\w*",
    "month": r"ay|aylık|miesi[ąę]c\w*|*月\w*",
    "year": r"yıl(lık)?|roku?|roczn\w+|*年\w*",
}
FURTHER_SETTINGS = {
    "setup_cost": r"(стоимость|затраты на) (размещени\w заказа|переналадк\w)|затраты на заказ|"
    r"koszt (zamówienia|przezbrojenia)|(sipariş|hazırlık) maliyeti|(订货|订购|准备)成本|(発注|段取り?)費用?",
    "holding_cost": r"koszt (utrzymania|magazynowania)|(elde tutma|stok tutma|depolama) maliyeti|"
    r"*(持有|储存|保管)成本|*(保管|在庫維持)費\w*",
    "initial_stock": r"^((начальный|текущий) )?остаток( на складе)?$|(stan|zapas) początkowy|"
    r"(mevcut|başlangıç) sto\w+|(期初|现有|当前)库存|(期首|現)在庫",
    "lead_time": r"czas (dostawy|realizacji)|(tedarik|teslim) süresi|*提前期\w*|*リードタイム\w*",
}
FURTHER_ROLES = {
    "money": r"цена|цены|ціна|сумма|выручка|стоимость|fiyat[ıi]?|tutarı?|ciro|cena|wartość|przychód|tržby|"
    r"pris|belopp|hinta|harga|*单价|*価格|*価|*价格|*金额|*金額|*销售额|*売上高|단가|가격|금액|"
    r"*利润|*利益|прибыль|zysk|laba|egységár|preț|τιμή|giá|ราคา|السعر|قیمت|מחיר|cijena|kaina",
    "date": r"дата|tarihi?|dato|päivämäärä|tanggal|ngày|*日期|*日付|날짜|일자",
    "quantity": r"количество|кол во|кількість|miktarı?|aded?i|adet|liczba|množství|počet|antall|määrä|"
    r"mennyiség|"
    r"cantitate|jumlah|số lượng|*数量|*销量|*個数|*販売数|*수량|판매량|"
    r"*出荷数|darab|ποσότητα|τεμάχια|količina|kiekis|จำนวน|الكمية|تعداد|כמות",
    "party": r"клиент|покупатель|контрагент|müşteri|klient|zákazník|kund|asiakas|pelanggan|*客户|*顧客|고객",
    "group": r"категория|группа|kategori|kategoria|类别|分類",
    "place": r"склад|магазин|регион|город|depo|mağaza|şube|bölge|magazyn|sklep|sklad|butik|gudang|toko|"
    r"仓库|门店|店舗|倉庫|매장",
    "measure": r"^(показатель|показник|measures|mesure|medida|misura|gösterge|指标)$",
    "description": r"наименование|название|назва|nazwa|název|açıklama|名称|品名",
    "item": r"товар[ау]?|артикул|номенклатура|продукт|ürün|malzeme|stok kodu|towaru?|προϊόν|"
    r"zboží|výrobek|vara|vare|tuote|"
    r"termék|produs|barang|produk|sản phẩm|商品\w*|产品\w*|製品\w*|品目\w*|品番|物料\w*|상품\w*|품목\w*",
    "forecast": r"прогноз\w?|tahmini?|prognoz\w?|prognos|ennuste|*预测\w*|*予測\w*|*예측\w*|"
    r"peramalan|ramalan|dự báo|prakiraan|előrejelzés|předpověď|πρόβλεψη|napoved|תחזית|التنبؤ",
    "sales": r"продажи|продано|отгрузка|спрос|satış(lar)?|talep|prodej|försäljning|salg|myynti|penjualan|"
    r"terjual|πωλήσεις|értékesítés|eladás|vânzări|prodaja|predaj|продажі|売上数?|판매|[実实][際績际]\w*",
    "total": r"итого|всего|разом|toplam|razem|celkem|summa|yhteensä|合计|总计|合計|합계",
    "other": r"остаток|остатки|запас|залишок|stok|zapas|zásoba|varasto|库存|在庫|재고|"
    r"*在庫数?|készlet|stoc|απόθεμα|tồn kho|المخزون|موجودی|מלאי|zaliha",
}
