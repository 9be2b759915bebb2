import pytest
from circdiff.ingest.spec.prose.stated_terms import stated_terms
from circdiff.model.quantities import figure_key
from circdiff.model.vocabulary import default_vocabulary

UNITS = {
    "The unit of trading shall be five (5) metric tonnes.": "size 5000kg",
    "Dealings are for one month, in units of 5 metric tonnes of Grade 3 flax.": "size 5000kg",
    "Each contract shall be for one thousand (1,000) U.S. barrels (42,000 gallons).": "size 1000barrel",
    "The contract unit is one hundred (100) fine troy ounces.": "size 3.11034768kg",
    "A lot consists of twenty-five (25) tonnes, packed in bags of 50 kg each.": "size 25000kg",
    "The unit shall be 62,500 British pounds.": "size 62500GBP",
    "The multiplier is HK$50 per index point.": "size 50HKD",
    "The size is 10 metric tons (22,046 pounds).": "size 10000kg",
    "10 tonnes, with a tolerance of 100 kg.": "size 10000kg",
    "The unit shall be five (6) tonnes.": "",
    "The unit shall be 5 tonnes for the full contract and 1 tonne for the small one.": "",
    "The unit shall be 5 tonnes. From March the unit shall be 10 tonnes.": "",
    "If the Board so decides, the unit shall be 2 tonnes.": "",
    "The unit shall not be less than 2 tonnes.": "",
    "The unit shall be two and one-half tonnes.": "",
    "The unit shall be 2½ tonnes.": "",
    "The unit shall be as published under Rule 12.": "",
}
TICKS = {
    "The step shall be one-tenth of one US cent (US$0.001) per kilogramme.": "amount 0.001USD, per 1kg",
    "The step is 0.2 U.S. cents per kg, equivalent to US$10.00 per tick.": "amount 0.002USD, per 1kg",
    "It moves in multiples of $.00025 per pound ($10 per contract).": "amount 0.00025USD, per 0.45359237kg",
    "The step shall be ten cents ($0.10) per barrel.": "amount 0.1USD, per 1barrel",
    "The step shall be 1/4 of one cent per bushel.": "amount 0.25cent, per 1bushel",
    "The step is five one-hundredths (5/100) of one cent per gallon.": "amount 0.05cent, per 1gallon",
    "The step is RM1.00 per metric ton. The value of a tick is RM25.": "amount 1MYR, per 1000kg",
    "The step is Ringgit Malaysia two (RM2.00) per tonne.": "amount 2MYR, per 1000kg",
    "The step is $0.01 (1¢) per barrel.": "amount 0.01USD, per 1barrel",
    "The step is Rs. 2 per 10 grams.": "amount 2INR, per 0.01kg",
    "The step shall be 0.25 index points, equal to $12.50 per contract.": "amount 0.25point",
    "The step is $0.50 per tonne. For spreads the step is $0.10 per tonne.": "amount 0.5USD, per 1000kg",
    "The step is one-tenth of one US cent (US$0.01) per kg.": "",
    "The step is one-third of one cent per kg.": "",
    "The step is one-half of one thirty-second of one point.": "",
    "The step is $1 per tonne in the near month and $2 per tonne in the others.": "",
}
POSITIONS = {
    "A person shall not own or control more than ten thousand (10,000) contracts net.": "client 10000",
    "No person may hold more than 900 trading lots in all months combined (except for the spot month), "
    "nor more than 200 lots in the spot month.": "client 900lot, client_near_month 200lot",
    "In the spot month no person shall hold more than 300 contracts.": "client_near_month 300",
    "The maximum for a client is:\n(a) 800 contracts in the spot month;\n(b) 5,000 contracts in any "
    "one month; and\n(c) 9,000 contracts in all months.": (
        "client_near_month 800, client_single_month 5000, client 9000"
    ),
    "The maximum for a client or a participant is 700 lots.": "client 700lot",
    "The limit is 6,000 lots for a member and 600 lots for a client.": "member 6000lot, client 600lot",
    "A person who holds more than 25 contracts shall report them.": "",
    "A person who holds more than 25 contracts shall give the Exchange his name.": "",
    "The accountability level is a position of more than 5,000 contracts.": "",
    "No person shall hold more than 50 lots in the last three days.": "",
    "The limit shall cover the Grade 2 Contracts too.": "",
    "The limits are those in the table to Chapter 5.": "",
}
BANDS = {
    "No trade shall be more than ten per cent (10%) above or below the last settlement price. A cooling-off "
    "period of 15 minutes follows. It is then expanded to 15%.": "initial 10%, cooling_off 15minute",
    "The upper limit is 10% above the close. The lower limit is 7% below it.": "",
    "There shall be no limit on the last 2 days.": "",
}
LOTS = {
    "A lot shall be composed of 12 Units, each of 30 bales, each bale weighing 40 kilograms. "
    "The weight of each lot shall be 14.4 metric tonnes.": "size 14400kg",
    "Each bale shall be 40 kilograms.": "",
}
CASES = {
    "trading_unit": UNITS,
    "tick_size": TICKS,
    "position_limit": POSITIONS,
    "daily_price_limit": BANDS,
    "delivery_unit": LOTS,
}


@pytest.mark.parametrize(("field", "text"), [(field, text) for field in CASES for text in CASES[field]])
def test_term_is_typed_only_where_the_clause_plainly_gives_it(field, text):
    terms = stated_terms(field, text, default_vocabulary())
    assert ", ".join(f"{name} {figure_key(value)}" for name, value in terms.items()).lower() == (
        CASES[field][text].lower()
    )
