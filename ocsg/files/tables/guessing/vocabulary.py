"""Everyday words for what a table or a column holds, in English and Chinese.

They only feed guesses. A guess is shown, is doubted where the cells do not bear it out, and can be
overruled, so a word that is missing here costs the user a click and not a wrong answer.
"""

import re
import unicodedata
from functools import cached_property, lru_cache

from ocsg.files.tables.roles import TableKind

_LONGEST = 200
_ASIDE = re.compile(r"[(\[][^()\[\]]*[)\]]")


@lru_cache(maxsize=4096)
def spoken(heading: str) -> str:
    """'Cost/Hour', 'cost_per_hour' and 'costPerHour' all give 'cost per hour'."""
    text = unicodedata.normalize("NFKC", heading[:_LONGEST])
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold().replace("/", " per ")
    text = re.sub(r"(?<=[a-z]{3})(?=\d)", " ", text.replace("’", "'"))
    return " ".join(re.sub(r"[_\-.:?,*]", " ", text).split())


def core(heading: str) -> str:
    """Without what stands in brackets, which is mostly a unit."""
    return " ".join(_ASIDE.sub(" ", spoken(heading)).split()) or spoken(heading)


class Words:
    """Alternatives with `|` between them. An English one is a whole word, or its plural."""

    def __init__(self, english: str, chinese: str = "") -> None:
        whole = rf"(?<![a-z])(?:{english})(?:e?s)?(?![a-z])"
        self._expression = f"{whole}|{chinese}" if chinese else whole

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        """Compiling all of them would delay every command, also one that reads no table."""
        return re.compile(self._expression)

    def occur_in(self, heading: str) -> bool:
        return bool(self._pattern.search(spoken(heading)))

    def make_up(self, heading: str) -> bool:
        """Whether it is one of these and no more, a unit in brackets aside."""
        return bool(self._pattern.fullmatch(core(heading)))

    def end(self, heading: str) -> bool:
        text = core(heading)
        return any(found.end() == len(text) for found in self._pattern.finditer(text))

    def removed_from(self, text: str) -> str:
        return " ".join(self._pattern.sub(" ", text).split())


AGENT = Words(
    "agent|people|person|personnel|staff|staff member|employee|worker|consultant|engineer|developer"
    "|volunteer|member|team|crew|contractor|resource|depot|warehouse|plant|factory|factories"
    "|supplier|vendor|source|origin|from|facility|facilities|hub|machine|vehicle|who",
    "智能体|人员|员工|成员|团队|仓库|工厂|供应商|供应地|供应点|产地|起点|发货地|出发地|资源",
)
TASK = Words(
    "task|project|job|order|site|customer|client|destination|to|store|shop|market|shelter|activity"
    "|activities|initiative|proposal|engagement|request|shift|assignment|work|investment",
    "任务|项目|工程|订单|客户|门店|需求地|需求点|销地|终点|目的地|收货地|站点|工地|受灾点",
)
NOUNS = {TableKind.AGENTS: AGENT, TableKind.TASKS: TASK}
NAME = Words("name|title", "名称|名字|姓名")
ID = Words("id|code|key|ref|no|nr|number", "编号|序号|代码|工号|编码")

SUPPLY = Words(
    "supply|supplies|capacity|capacities|available|avail|availability|stock|inventory|on hand"
    "|in stock|free|output|offered",
    "供应量?|供给量?|产量|产能|库存量?|可用量?|可供量?|容量|存量|储量|储备量?|发量",
)
DEMAND = Words(
    "demand|need|needed|required|requirement|requested|req|effort|workload|estimate|estimated"
    "|ordered|to cover",
    "需求量?|需要量?|所需|销量|订货量|工作量|收量|预计",
)
BUDGET = Words("budget|limit|cap|ceiling|fund|funding|max|maximum", "预算|上限|限额|额度|资金|经费")
FUNDS = Words("budget|fund|funding|cash|capital", "预算|资金|经费")
QUANTITY = Words("quantity|qty|amount|unit|volume|size|load", "数量")
# Amounts in different units are never paired, and never converted.
UNITS = {
    "hours": Words("hour|hourly|hr|h|manhour", "工时|小时|时薪"),
    "days": Words("day|daily|manday", "人天|人日|天数?|工日|日薪"),
    "weeks": Words("week|weekly|wk", "周数?"),
    "months": Words("month|monthly", "人月|月数|月薪"),
    "posts": Words("fte|headcount|post|people|person|staff", "人数|人力"),
    "shifts": Words("shift", "班次"),
    "tonnes": Words("t|ton|tonne", "吨"),
    "kilograms": Words("kg|kilo|kilogram", "公斤|千克"),
    "litres": Words("l|litre|liter"),
    "pallets": Words("pallet", "托盘"),
    "boxes": Words("box|carton|crate", "箱"),
}
_TIMES = ("hours", "days", "weeks", "months")
_SIGNS = Words("pct", "[%#]")
FILLER = Words("of|in|the|total|no|number|max|maximum|weekly|monthly|per \\w+", "总|每.|的")

COST = Words(
    "cost|price|rate|wage|salary|salaries|pay|fee|charge|tariff|freight|expense|rent|[$€£¥] ?per"
    "|kosten|preis|coût|prix|coste|costo|precio",
    "成本|单价|价格|费率|费用|运费|运价|工资|[时日月]薪|薪资|薪酬|费",
)
PRICE = Words("price|tariff", "价")
SALARY = Words("salary|salaries|rent", "工资|月薪|薪资|薪酬")
PER_UNIT = Words("unit|per|each|hourly|daily|rate|variable|wage", "单位|单价|每|[时日]薪|费率|运价")
ONE_OFF = Words(
    "fixed|set ?up|start ?up|opening|one off|one time|flat|retainer|call ?out|mobili[sz]ation"
    "|hiring|joining|onboarding|lump sum|per (?:assignment|trip|route|project|task|job|order)",
    "固定|启动|开办|一次性|建设|加入",
)
PER_TASK = Words("joining|per (?:assignment|trip|route|project|task|job|order)", "加入")
NOT_OUR_COST = Words(
    "bill|billing|billable|selling|sales?|charge out|overtime|total|error|exchange"
)
SPENDING = Words("cost|investment|capex|spend|outlay|price|expense", "成本|投资额?|费用|投入")
# From the likeliest to be what is to be made largest.
REWARDS = (
    Words("reward|payoff", "收益|报酬|奖励"),
    Words("npv|net present value|profit", "净现值|利润"),
    Words("revenue|income|benefit|value|earning|worth|gain", "收入|营收|价值|效益|合同额|合同金额"),
    Words(
        "fee|payment|pay|return|margin|turnover|sales|invoiced?|billing|billed|saving", "回报|金额"
    ),
)
NET = Words("npv|net|profit|margin", "净|利润")
MAYBE_REWARD = Words("price|impact|score|utility|points", "价格|报价|售价|得分|评分")
RATIO = Words("%|percent|roi|irr|ratio|rate of", "率")

REQUIRED = Words(
    "required|mandatory|must|compulsory|obligatory|essential|committed", "必须|必做|必选|必需|强制"
)
MUST_DO = Words(
    "(?:is )?(?:required|mandatory|compulsory|obligatory|essential|committed|critical"
    "|statutory|regulatory|non negotiable)(?: by \\w+)?"
    "|must(?: be)?(?: \\w+)?",
    "(?:是否)?(?:必须|必做|必选|必需|强制)(?:完成|做|执行)?",
)
ACTIVE = Words("(?:is )?(?:available|active|open|in service)", "(?:是否)?(?:可用|在岗|在职)")
OPTIONAL = Words("optional|nice to have|not (?:required|mandatory)", "可选")
MOST = Words("max|maximum|most|limit|cap|at most", "最多|最大|上限")
LEAST = Words("min|minimum|least", "最低|最少|最小")
TEAM_SIZE = Words("(?:team|crew) size", "团队规模")
MEMBER = Words("team size|team|member|people|person|staff|agent|supplier|depot|source", "人数|成员")
SKILL = Words(
    "skill|skill ?set|competence|competency|competencies|qualification|expertise", "技能|专长"
)
KIND_OF_WORK = Words(
    "role|trade|discipline|speciali?ty|profession|language|item|product|good|commodity|material|sku",
    "角色|岗位|工种|专业|物资|产品|品类|货物",
)
ALLOWED = Words(
    "allowed|can|may|eligible|eligibility|qualified|able|permitted|serves?|compatible|compatibility"
    "|available for|possible|cleared|approved|authori[sz]ed|certified|willing|covers?",
    "允许|可以?做|可参与|可承担|可负责|可服务|能做|可选|胜任",
)
FORBIDDEN = Words(
    "forbidden|cannot|can't|not|excluded?|exclusion|banned|barred|blocked|conflict|avoid|closed"
    "|unavailable|ineligible",
    "禁止|不能|不可|不允许|排除|回避",
)
WISH = Words("prefer|preferred|preference|current|previous|last|favou?rite|wish", "偏好|当前|意向")

X = Words("x|x coord|x coordinate|coord x|pos x|x pos|easting|east", "横坐标|x ?坐标|坐标 ?x")
Y = Words("y|y coord|y coordinate|coord y|pos y|y pos|northing|north", "纵坐标|y ?坐标|坐标 ?y")
LATITUDE = Words("lat|latitude", "纬度")
LONGITUDE = Words("lon|lng|long|longitude", "经度")
DISTANCE = Words(
    "distance|dist|km|kilomet(?:er|re)|mile|mileage|travel time|driving time", "距离|里程|公里|千米"
)
LEVEL = Words("level|grade|seniority|tier|clearance|experience", "级别|等级|职级|资历|经验")
# Numbers that describe a row, and that nobody uses up.
DESCRIPTIVE = Words(
    "priority|prio|rank|ranking|rating|star|score|importance|urgency|risk|difficulty|complexity|quality"
    "|efficiency|productivity|probability|age|zone|region|group|category|class|type|floor|zip"
    "|postcode|phone|date|deadline|due|start|end|duration|lead time|elevation|altitude|coordinate",
    "优先级|优先度|排名|评分|评级|重要性|难度|风险|年龄|区域|类别|类型|电话|邮编|日期|期限|工期|坐标",
)
MOMENT = Words("year|month|week|day|quarter|sequence|z", "年份|月份|顺序")

# What a table of agents by tasks may hold that is no cost.
MERIT = Words(
    "score|preference|rating|profit|benefit|value|revenue|suitability|fit|rank|ranking|skill"
    "|priority|efficiency|productivity|margin",
    "评分|得分|偏好|利润|收益|效率|匹配度",
)
RESULT = Words(
    "plan|allocation|solution|result|schedule|roster|actual|shipment|shipped|flow",
    "方案|分配|结果|排班|运量",
)
TALK = Words("communication|coordination|collaboration", "沟通|通信|协作")


def unit_in(heading: str) -> str:
    """What an amount is counted in: 'hours' for 'Hours per week' and 'Effort (person-hours)'."""
    counted = re.sub(r"\b(per|a) \w+|每.|weekly|monthly|daily", " ", spoken(heading))
    return next((unit for unit, words in UNITS.items() if words.occur_in(counted)), "")


def priced_unit_in(heading: str) -> str:
    """What a price is for: 'days' for 'Day rate'."""
    return next((unit for unit, words in UNITS.items() if words.occur_in(heading)), "")


def prices_unit_of(price: str, amount: str) -> bool:
    """By a known unit, or by the one in brackets, as in 'Cost per m³' and 'Concrete (m³)'."""
    if (unit := priced_unit_in(price)) and unit == unit_in(amount):
        return True
    asides = (re.escape(aside[1:-1].strip()) for aside in _ASIDE.findall(spoken(amount)))
    return any(re.search(rf"\bper {aside}(?!\w)", spoken(price)) for aside in asides if aside)


def period_in(heading: str) -> str:
    found = re.search(
        r"\b(?:per|a) (day|week|month|year)|(week|month)ly|每([天周月年])", spoken(heading)
    )
    return "".join(filter(None, found.groups())) if found else ""


def names_a_side(heading: str) -> bool:
    return SUPPLY.occur_in(heading) or DEMAND.occur_in(heading)


def without_side(heading: str) -> str:
    """'design hours' for 'Design hours needed' and for 'Max design hours per week'."""
    return FILLER.removed_from(LEAST.removed_from(_without(core(heading), SUPPLY, DEMAND)))


def subject_of(heading: str) -> str:
    """What an amount is of: 'design' for 'Design hours needed', and nothing for 'Stock (t)'."""
    return _without(without_side(heading), QUANTITY, FUNDS, SPENDING, *UNITS.values(), _SIGNS)


def _without(text: str, *unwanted: Words) -> str:
    for words in unwanted:
        text = words.removed_from(text)
    return text


def mentions(heading: str, name: str) -> bool:
    """In the singular or the plural: 'Price per box' mentions 'Boxes'."""
    subject = subject_of(name) or core(name)
    singular = re.escape(re.sub(r"(?<=[a-z]{2})(ies|y|e?s|e)$", "", subject))
    return bool(re.search(rf"(?<![a-z0-9]){singular}(ies|y|e?s|e)?(?![a-z0-9])", spoken(heading)))


def has_currency(*texts: str) -> bool:
    return any(re.search(r"[$€£¥￥元]|\b(?:EUR|USD|GBP|CHF)\b", text) for text in texts)


def is_money(heading: str) -> bool:
    return (FUNDS.occur_in(heading) or SPENDING.occur_in(heading)) and not unit_in(heading)


def is_per_unit(heading: str) -> bool:
    """'Revenue per year' is not."""
    if re.search(r"per (year|annum|month|project|task|job|order)|每[年月]", spoken(heading)):
        return False
    return PER_UNIT.occur_in(heading)


def is_distance_price(heading: str) -> bool:
    return COST.occur_in(heading) and DISTANCE.occur_in(heading)


def may_be_a_skill(heading: str) -> bool:
    others = (COST, FUNDS, ID, MAYBE_REWARD, MOST, RATIO, TEAM_SIZE, *REWARDS)
    is_other = is_descriptive(heading) or any(words.occur_in(heading) for words in others)
    return bool(subject_of(heading)) and not is_other


def is_amount(heading: str) -> bool:
    says_so = any(words.occur_in(heading) for words in (SUPPLY, DEMAND, QUANTITY))
    return says_so or bool(unit_in(heading))


def is_descriptive(heading: str) -> bool:
    """'Skill level' and 'Required level' are; 'Stock level' and 'Year 1' are not."""
    if unit_in(heading) not in ("", *_TIMES) and _ASIDE.search(heading):
        return False
    if LEVEL.end(heading) or DESCRIPTIVE.end(heading):
        return not (SUPPLY.occur_in(heading) or re.search("staffing|demand", spoken(heading)))
    is_moment = MOMENT.make_up(heading) and not core(heading).endswith("s")
    return is_moment or bool(re.match(r"(start|end|due|deadline|priority)\b", core(heading)))


def reward_rank(heading: str) -> int | None:
    if RATIO.occur_in(heading):
        return None
    return next((rank for rank, words in enumerate(REWARDS) if words.occur_in(heading)), None)
